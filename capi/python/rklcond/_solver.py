"""One block of cells."""
from __future__ import annotations

import numbers
from ctypes import c_double
from typing import Any, Literal, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

import rklcond._calls as c

from ._arrays import strides_of, view_of
from ._callbacks import BoundaryValue, Callbacks, Conductivity, running
from ._errors import ArgumentError
from ._library import Handle, number
from ._tables import BOUNDARIES, FIELDS, GEOMETRIES, LOCATIONS, constant

OptionValue = Union[bool, float, str]
Field = Union[NDArray[np.float64], NDArray[np.float32], float, None]
Location = Literal["centres", "faces"]

ENERGIES = ("pressure", "internal_energy", "specific_energy", "total_energy",
            "specific_total_energy", "diffusing_energy")
FACE_AXES = {"b1_face": 0, "b2_face": 1, "b3_face": 2}


class Solver:
    """Conducts heat on one block of cells, whose faces along each axis are given.

    geometry is "cartesian", "cylindrical", "polar" or "spherical". The other keywords are the
    library's options, which rklcond.options() lists. Axes count from 0, and side 0 is the low one.
    """

    def __init__(self, *faces: ArrayLike, geometry: str = "cartesian",
                 **options: OptionValue) -> None:
        edges = [np.array(each, dtype=np.float64) for each in faces]
        if not 1 <= len(edges) <= 3 or any(each.ndim != 1 for each in edges):
            raise ArgumentError("give the faces as one, two or three 1-D arrays, one for each axis")
        self._shape = tuple(each.size - 1 for each in edges)
        x1, x2, x3, *_ = [each.ctypes.data for each in edges] + [None, None]
        self._handle = Handle(c.create(constant(GEOMETRIES, "geometry", geometry), len(edges),
                                       self._shape, x1, x2, x3), c.destroy)
        self._bound: dict[str, NDArray[Any]] = {}
        self._callbacks = Callbacks()
        self.set_options(**options)

    @property
    def shape(self) -> tuple[int, ...]:
        """The number of cells along each axis."""
        return self._shape

    def set_options(self, **options: OptionValue) -> None:
        """Sets options in turn. True and False stand for "on" and "off"."""
        for name, value in options.items():
            if isinstance(value, (bool, np.bool_)):
                c.set_option(self._handle.address, name, "on" if value else "off")
            elif isinstance(value, str):
                c.set_option(self._handle.address, name, value)
            else:
                c.set_real(self._handle.address, name, number(c_double, name, value).value)

    def get_real(self, name: str) -> float:
        """The value of a numeric option."""
        return float(c.get_real(self._handle.address, name))

    def bind(self, **fields: Field) -> None:
        """Borrows arrays, without a copy: density=rho, pressure=p, b1=bx, and so on.

        Element [i, j, k] is cell i along axis 0. Only energies are written. A field that is
        only read may be one number for all cells, and None unbinds a field.
        """
        codes = {name: constant(FIELDS, "a field", name) for name in fields}
        views = {name: self._view(name, each) for name, each in fields.items() if each is not None}
        for name in fields.keys() - views.keys():
            c.unbind(self._handle.address, codes[name])
            self._bound.pop(name, None)
        for name, view in views.items():
            bind = c.bind if view.dtype == np.float64 else c.bind_float
            bind(self._handle.address, codes[name], view.ctypes.data, strides_of(view))
            self._bound[name] = view

    def set_conductivity(self, kappa_par: float, kappa_perp: float = 0,
                         exponent: float = 0) -> None:
        """Sets the conductivities along and across the field, each times T ** exponent."""
        c.set_conductivity(self._handle.address, kappa_par, kappa_perp, exponent)

    def set_spitzer(self, *, mu: float, density_unit: float = 1, length_unit: float = 1,
                    velocity_unit: float = 1, fraction: float = 1) -> None:
        """Sets Spitzer's conductivity, with T in kelvin. The units are given in cgs."""
        c.set_spitzer(self._handle.address, density_unit, length_unit, velocity_unit, mu, fraction)

    def set_conductivity_callback(self, conductivity: Conductivity) -> None:
        """conductivity(T, j, k) returns (kappa_par, kappa_perp) for the row of cells [:, j, k]."""
        callback = self._callbacks.conductivity(conductivity)
        c.set_conductivity_callback(self._handle.address, callback, None)
        self._callbacks.kept["conductivity"] = callback

    def set_boundary(self, axis: int, side: int, kind: str) -> None:
        """Makes a side "mirror", which is the default, "periodic" or "outflow"."""
        c.set_boundary(self._handle.address, axis, side, constant(BOUNDARIES, "kind", kind))

    def set_boundary_temperature(self, axis: int, side: int,
                                 temperature: float | BoundaryValue) -> None:
        """Holds a side at a temperature: a number, or a function of (time, x)."""
        if callable(temperature):
            callback = self._callbacks.boundary(c.temperature_fn, temperature)
            c.set_boundary_callback(self._handle.address, axis, side, callback, None)
            self._callbacks.kept["temperature", axis, side] = callback
        else:
            c.set_boundary_temperature(self._handle.address, axis, side, temperature)

    def set_boundary_flux(self, axis: int, side: int, flux: float | BoundaryValue) -> None:
        """Lets in heat per area and time through a side: a number, or a function of (time, x)."""
        if callable(flux):
            callback = self._callbacks.boundary(c.flux_fn, flux)
            c.set_boundary_flux_callback(self._handle.address, axis, side, callback, None)
            self._callbacks.kept["flux", axis, side] = callback
        else:
            c.set_boundary_flux(self._handle.address, axis, side, flux)

    def compute_dt(self) -> float:
        """The longest stable explicit step. advance does not need it."""
        with running([self._callbacks]):
            return float(c.compute_dt(self._handle.address))

    def advance(self, time: float, tau: float) -> None:
        """Conducts from time to time + tau, and adds the change to the bound energy field."""
        with running([self._callbacks]):
            c.advance(self._handle.address, time, tau)

    def get_stat(self, name: str) -> float:
        """A statistic of the last advance. rklcond.statistics() lists them."""
        return float(c.get_stat(self._handle.address, name))

    def compute_heat_flux(self, time: float = 0) -> None:
        """Evaluates the heat flux of the bound arrays, for get_heat_flux."""
        with running([self._callbacks]):
            c.compute_heat_flux(self._handle.address, time)

    def get_heat_flux(self, axis: int, at: Location = "centres") -> NDArray[np.float64]:
        """The flux along an axis, in energy per area and time, as last computed."""
        flux = np.empty(self._shape_at_faces(axis if at == "faces" else None), order="F")
        c.get_heat_flux(self._handle.address, axis, constant(LOCATIONS, "at", at),
                        flux.ctypes.data, strides_of(flux))
        return flux

    def heat_flux(self, time: float = 0) -> list[NDArray[np.float64]]:
        """Computes the heat flux, and gives its component along each axis at the cells' centres."""
        self.compute_heat_flux(time)
        return [self.get_heat_flux(axis) for axis in range(len(self._shape))]

    def get_face_energy(self, axis: int) -> NDArray[np.float64]:
        """The energy per area that crossed each face in the last advance, with face_energy=True."""
        energy = np.empty(self._shape_at_faces(axis), order="F")
        c.get_face_energy(self._handle.address, axis, energy.ctypes.data, strides_of(energy))
        return energy

    def _shape_at_faces(self, axis: int | None) -> tuple[int, ...]:
        return tuple(cells + 1 if n == axis else cells for n, cells in enumerate(self._shape))

    def _view(self, name: str, field: object) -> NDArray[Any]:
        shape = self._shape_at_faces(FACE_AXES.get(name))
        if isinstance(field, numbers.Real) and name not in ENERGIES:
            field = np.broadcast_to(float(field), shape)
        return view_of(name, field, shape, written=name in ENERGIES)
