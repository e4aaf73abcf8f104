"""Hold work on decision diagrams to its limits of memory and time."""

import contextlib
import math
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from typing import TypeVar

from ...metamodel.diagnostics import LimitError
from ..resources import address_space
from ..resources.limits import Limits
from .managers import Manager, SpareManagers, new_manager

T = TypeVar("T")

LEAST_SECONDS = 3.0
"""An analysis may always take this long, so that even a tiny time limit leaves a valid allocation."""
MOST_VARIABLES = 200_000
"""The most variables in one module.

oxidd recurses once for each, and this many fit in the stack of `run_aside`.
"""
_STACK_SIZE_LOCK = threading.Lock()

# Bytes per node, at their peak. Diagrams cannot be weighed as they grow, so they are counted.
_IN_MANAGER = 40
_BEING_READ = 200
_TABLE_ENTRY = 130
BDD_NODE_BYTES = 48
CUT_SET_NODE_BYTES = 700
"""The bytes for a node of a cut set diagram, with its copies and its tables of counts."""
_SHARE_OF_MANAGER = 0.6
_RESERVE_BYTES = 32 << 20
"""Address space kept free for the threads of managers, and for reporting that memory ran out."""
_CHEAP_TABLE_ENTRIES = 1 << 20


class OutgrownError(LimitError):
    """A diagram needs more nodes than it may have."""


class Budget:
    """The memory and time that are left for the decision diagrams of one analysis.

    Results take from the memory for good. Of the rest, one oxidd manager at a time has a fixed
    share, and the Python objects that stand for its nodes have the remainder.
    """

    def __init__(self, limits: Limits, *, timed: bool) -> None:
        self.stage = ""
        self.is_frugal = False
        """Whether only cheap attempts are wanted, since the caller has another way."""
        self._limits, self._timed = limits, timed
        self._free = limits.memory_mb << 20
        self._has_address_limit = address_space.bytes_left() < math.inf
        self._earliest_end = time.monotonic() + LEAST_SECONDS
        self._abandoned = False
        self._spares = SpareManagers()

    @property
    def is_generous(self) -> bool:
        """Whether the user has raised the memory, and so will wait longer for an exact result."""
        return not self.is_frugal and self._limits.memory_mb > Limits.memory_mb

    @property
    def manager_capacity(self) -> int:
        return min(int(self._room() * _SHARE_OF_MANAGER) // _IN_MANAGER, 1 << 31)

    @property
    def readable_nodes(self) -> int:
        return int(self._room() * (1 - _SHARE_OF_MANAGER)) // _BEING_READ

    @property
    def table_entries(self) -> int:
        """How many table entries fit in memory, for work in Python that takes a manager's place."""
        entries = int(self._room() * _SHARE_OF_MANAGER) // _TABLE_ENTRY
        return min(entries, _CHEAP_TABLE_ENTRIES) if self.is_frugal else entries

    def brief_manager(self, kind: type[Manager], capacity: int, variables: int) -> Manager:
        """A manager of at least this capacity, which the next call for its kind may empty and reuse."""
        if capacity <= SpareManagers.CAPACITY <= self.manager_capacity:
            return self._spares.emptied(kind, variables)
        return new_manager(kind, capacity, variables)

    @contextlib.contextmanager
    def frugally(self) -> Iterator[None]:
        """Allow only cheap attempts. If they fail, give back what they kept, and go on."""
        free, self.is_frugal = self._free, True
        try:
            yield
        except OutgrownError:
            self._free = free
        finally:
            self.is_frugal = False

    def keep(self, size: int) -> None:
        if size > self._room():
            raise self.out_of_memory()
        self._free -= size

    def out_of_memory(self) -> OutgrownError:
        if self._share_of_address_space() < self._free:
            return OutgrownError(
                "its decision diagrams outgrew the address space that the system allows",
                hint=f"Raise that limit (ulimit -v), or {self._shorter_cut_sets()}.",
            )
        return OutgrownError(
            f"its decision diagrams outgrew the memory budget of {self._limits.memory_mb:,} MB",
            hint=f"Raise the budget with --memory MB, or {self._shorter_cut_sets()}.",
        )

    def check_time(self) -> None:
        limits = self._limits
        if self._abandoned or (
            self._timed and not limits.seconds_left and time.monotonic() > self._earliest_end
        ):
            cause = "was interrupted" if limits.interrupted.is_set() else "reached the time limit"
            raise LimitError(
                f"the analysis {cause} before the cut sets were found",
                hint=f"Allow more time, or {self._shorter_cut_sets()}.",
            )

    def run_aside(self, work: Callable[[], T], variables: int) -> T:
        """Do long work on a thread whose stack is deep enough for diagrams over so many variables.

        One call of oxidd can take many seconds, and cannot be interrupted. This thread stays free
        to show progress and to obey the time limit and Ctrl-C; the other ends at its next check.
        """
        if _stack_bytes(variables) > self._share_of_address_space():
            raise self.out_of_memory()
        result: Future[T] = Future()

        def run() -> None:
            try:
                result.set_result(work())
            except BaseException as error:
                result.set_exception(error)

        worker = threading.Thread(target=run, name="asilkit-diagrams", daemon=True)
        try:
            with _STACK_SIZE_LOCK:
                usual = threading.stack_size(_stack_bytes(variables))
                try:
                    worker.start()
                except RuntimeError as error:
                    raise MemoryError from error
                finally:
                    threading.stack_size(usual)
            while worker.is_alive():
                worker.join(0.1)
                self.check_time()
                if self._timed:
                    self._limits.report(self.stage)
        except BaseException:
            self._abandoned = True
            raise
        return result.result()

    def _room(self) -> float:
        if (share := self._share_of_address_space()) <= 0:
            raise self.out_of_memory()
        return min(self._free, share)

    def _share_of_address_space(self) -> float:
        """The bytes of address space that diagrams may use: half of what is left.

        oxidd gives up one manager's memory only while the next fills.
        """
        left = address_space.bytes_left() if self._has_address_limit else math.inf
        return (left - _RESERVE_BYTES) / 2

    def _shorter_cut_sets(self) -> str:
        if self._limits.max_order is None:
            return "leave out long cut sets with --max-order N, which makes the result incomplete"
        return f"choose a --max-order below {self._limits.max_order}"


def _stack_bytes(variables: int) -> int:
    """Room for oxidd's recursion, in whole megabytes. Windows refuses 256 of them."""
    return (5 + 250 * variables // MOST_VARIABLES) << 20
