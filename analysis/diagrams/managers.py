"""Create oxidd's managers, which hold the nodes of decision diagrams."""

import os
import threading
from typing import Any, TypeVar

from oxidd.bdd import BDDManager
from oxidd.zbdd import ZBDDManager

Manager = TypeVar("Manager", BDDManager, ZBDDManager)

_STACK_VARIABLE = "OXIDD_STACK_SIZE"
_WORKER_STACK_BYTES = 1 << 20
_ENVIRONMENT_LOCK = threading.Lock()


class SpareManagers:
    """One small manager of each kind, for one module after another.

    To make a manager starts threads, which takes about as long as a small module does.
    """

    CAPACITY = 1 << 14

    def __init__(self) -> None:
        self._of_kind: dict[type, Any] = {}

    def emptied(self, kind: type[Manager], variables: int) -> Manager:
        """The spare manager of a kind, emptied and with at least this many variables.

        Its last user must have let go of its functions.
        """
        if kind not in self._of_kind:
            self._of_kind[kind] = new_manager(kind, self.CAPACITY, variables)
        manager: Manager = self._of_kind[kind]
        manager.gc()
        if (missing := variables - manager.num_vars()) > 0:
            manager.add_vars(missing)
        return manager


def new_manager(kind: type[Manager], capacity: int, variables: int) -> Manager:
    """A manager with room for so many nodes."""
    manager = _with_one_thread(kind, capacity)
    manager.add_vars(variables)
    return manager


def _with_one_thread(kind: type[Manager], capacity: int) -> Manager:
    """A manager that reserves little address space.

    oxidd would reserve 1 GiB for the stack of its worker. A manager with one thread recurses on its
    caller's stack instead, and only the environment can tell oxidd so.
    """
    cache_entries = min(capacity // 8, 1 << 22)
    with _ENVIRONMENT_LOCK:
        if _STACK_VARIABLE in os.environ:
            return kind(capacity, cache_entries, 1)
        os.environ[_STACK_VARIABLE] = str(_WORKER_STACK_BYTES)
        try:
            return kind(capacity, cache_entries, 1)
        finally:
            del os.environ[_STACK_VARIABLE]
