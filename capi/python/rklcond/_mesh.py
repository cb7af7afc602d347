"""Many blocks, on any levels of refinement."""
from __future__ import annotations

from collections.abc import Sequence
from contextlib import AbstractContextManager

import numpy as np

import rklcond._calls as c

from ._callbacks import running
from ._errors import ArgumentError
from ._library import Handle
from ._solver import Solver


class Mesh:
    """Conducts heat across blocks that tile a grid, which has root_cells cells at level 0.

    periodic says whether the grid wraps round: one value for all axes, or one for each.
    """

    def __init__(self, root_cells: Sequence[int], periodic: bool | Sequence[bool] = False) -> None:
        self._ndim = np.size(root_cells)
        if np.ndim(root_cells) != 1 or not 1 <= self._ndim <= 3:
            raise ArgumentError(f"root_cells is {root_cells!r}; it must list one to three numbers")
        wraps = np.full(self._ndim, periodic) if np.ndim(periodic) == 0 else np.asarray(periodic)
        self._check_length("periodic", wraps.tolist())
        self._handle = Handle(c.mesh_create(self._ndim, root_cells, wraps.tolist()), c.mesh_destroy)
        self._blocks: dict[Handle, Solver] = {}

    @property
    def blocks(self) -> list[Solver]:
        """The blocks, in the order in which they were added."""
        return list(self._blocks.values())

    def add(self, block: Solver, level: int, first_cell: Sequence[int]) -> None:
        """Adds a leaf block. Each level halves the cells, and first_cell counts at this level."""
        self._check_length("first_cell", first_cell)
        c.mesh_add(self._handle.address, handle_of(block).address, level, first_cell)
        self._blocks[handle_of(block)] = block

    def add_patch(self, patch: Solver, level: int, first_cell: Sequence[int]) -> None:
        """Adds a block that finer ones may lie over. Covered cells gain what those gain."""
        self._check_length("first_cell", first_cell)
        c.mesh_add_patch(self._handle.address, handle_of(patch).address, level, first_cell)
        self._blocks[handle_of(patch)] = patch

    def remove(self, block: Solver) -> None:
        """Takes a block out, as when it is refined. The solver itself stays usable."""
        c.mesh_remove(self._handle.address, handle_of(block).address)
        del self._blocks[handle_of(block)]

    def set_shear(self, offset: float) -> None:
        """Joins the point (high side, y) of the first axis to (low side, y + offset)."""
        c.mesh_set_shear(self._handle.address, offset)

    def compute_dt(self) -> float:
        """The longest stable explicit step over all blocks. advance does not need it."""
        with self._running():
            return float(c.mesh_compute_dt(self._handle.address))

    def advance(self, time: float, tau: float) -> None:
        """Conducts from time to time + tau, and adds the change to each block's energy field."""
        with self._running():
            c.mesh_advance(self._handle.address, time, tau)

    def compute_heat_flux(self, time: float = 0) -> None:
        """Evaluates the heat flux everywhere. Read it with each block's get_heat_flux."""
        with self._running():
            c.mesh_compute_heat_flux(self._handle.address, time)

    def get_stat(self, name: str) -> float:
        """A statistic of the last advance, over all blocks."""
        return float(c.mesh_get_stat(self._handle.address, name))

    def _running(self) -> AbstractContextManager[None]:
        return running(block._callbacks for block in self._blocks.values())

    def _check_length(self, name: str, values: Sequence[int]) -> None:
        if np.shape(values) != (self._ndim,):
            raise ArgumentError(f"{name} is {values!r}; it must list one value for each of the "
                                f"mesh's {self._ndim} axes")


def handle_of(block: Solver) -> Handle:
    if not isinstance(block, Solver):
        raise TypeError(f"block is {block!r}; it must be a Solver")
    return block._handle
