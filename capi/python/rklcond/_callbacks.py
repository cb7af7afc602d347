"""Runs Python functions as the library's callbacks, and carries their exceptions out through it."""
from __future__ import annotations

import contextlib
import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from types import FrameType
from typing import Any, Optional

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._calls import conductivity_fn, set_error
from ._errors import CallbackError

Conductivity = Callable[[NDArray[np.float64], int, int], tuple[ArrayLike, ArrayLike]]
BoundaryValue = Callable[[float, tuple[float, float, float]], float]
Handler = Callable[[int, Optional[FrameType]], object]


class Callbacks:
    """One solver's callbacks, which must live as long as the library may call them."""

    def __init__(self) -> None:
        self.kept: dict[object, object] = {}
        self.raised: list[BaseException] = []

    def conductivity(self, function: Conductivity) -> object:
        def fill(j: int, k: int, count: int, *pointers: Any) -> None:
            temperature, kappa_par, kappa_perp = (
                np.ctypeslib.as_array(pointer, (count,)) for pointer in pointers)
            result = function(temperature.copy(), j, k)  # a copy, since the function may keep it
            if not isinstance(result, tuple) or len(result) != 2:
                raise TypeError("the conductivity must return a tuple, (kappa_par, kappa_perp)")
            kappa_par[:], kappa_perp[:] = result
        return conductivity_fn(guarded(fill, self.raised))

    def boundary(self, c_type: Callable[[Any], object], function: BoundaryValue) -> object:
        def fill(time: float, x: Any, value: Any) -> None:
            value[0] = function(time, (x[0], x[1], x[2]))
        return c_type(guarded(fill, self.raised))


def guarded(fill: Callable[..., None], raised: list[BaseException]) -> Callable[..., int]:
    """ctypes would print an exception and carry on, so it is stored, and the callback fails."""
    def rklcond_callback(_context: object, *arguments: object) -> int:
        try:
            if not raised:
                fill(*arguments)
                return 0
        except BaseException as error:
            raised.append(error)
        set_error("a Python function raised an exception")
        return 1
    return rklcond_callback


class StoringHandler:
    """Stands in for a signal's handler while the library may run these callbacks.

    A signal that arrives during C code, such as Ctrl-C, is handled as the next callback starts.
    That is before its `try`, so what the handler raises there is stored here instead.
    """

    def __init__(self, handler: Handler, users: list[Callbacks]) -> None:
        self.handler, self.users = handler, users

    def __call__(self, number: int, frame: FrameType | None) -> None:
        try:
            self.handler(number, frame)
        except BaseException as error:
            if not self.users or frame is None or frame.f_code.co_name != "rklcond_callback":
                raise
            for each in self.users:
                each.raised.append(error)
        finally:
            stand_in_for_handlers(self.users)  # it may have set a successor, for a second Ctrl-C


def stand_in_for_handlers(users: list[Callbacks]) -> None:
    if not users:
        return
    for number in signal.Signals:
        handler = signal.getsignal(number)
        if callable(handler) and getattr(handler, "users", None) is not users:
            signal.signal(number, StoringHandler(handler, users))


@contextlib.contextmanager
def signals_stored_by(users: list[Callbacks]) -> Iterator[None]:
    """Afterwards each signal has its own handler again, or the one that was set meanwhile."""
    if not users or threading.current_thread() is not threading.main_thread():
        yield
        return
    users = users.copy()
    try:
        stand_in_for_handlers(users)
        yield
    finally:
        users.clear()
        for number in signal.Signals:
            handler = signal.getsignal(number)
            if isinstance(handler, StoringHandler) and handler.users is users:
                signal.signal(number, handler.handler)


@contextlib.contextmanager
def running(solvers: Iterable[Callbacks]) -> Iterator[None]:
    """Surrounds a call that may run these callbacks, and raises again what one of them raised."""
    users = [each for each in solvers if each.kept]
    try:
        with signals_stored_by(users):
            yield
    except CallbackError:
        if not any(each.raised for each in users):
            raise
    finally:
        raised = [error for each in users for error in each.raised]
        for each in users:
            each.raised.clear()
    if raised:
        raise raised[0]
