"""Create oxidd's managers, which hold the nodes of decision diagrams."""

import os
import threading
from typing import TypeVar

from oxidd.bdd import BDDManager
from oxidd.zbdd import ZBDDManager

Manager = TypeVar("Manager", BDDManager, ZBDDManager)

_STACK_VARIABLE = "OXIDD_STACK_SIZE"
_WORKER_STACK_BYTES = 1 << 20
_ENVIRONMENT_LOCK = threading.Lock()


def new_manager(kind: type[Manager], capacity: int) -> Manager:
    """A manager with one thread, and room for so many nodes.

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
