"""Live within a limit on address space, such as `ulimit -v` sets on shared build machines.

Such a limit counts memory that is merely reserved, and native libraries end the process when it is
reached. So they must reserve little, and diagrams must stop growing before then.
"""

import contextlib
import math
import os
import sys
from pathlib import Path

_M_ARENA_MAX = -8  # From glibc's malloc.h.

solver_threads = 0
"""The number of threads for HiGHS, where 0 leaves the choice to it.

HiGHS refuses a number that changes within a process.
"""


def bytes_left() -> float:
    """What the process may still reserve; infinite if it has no limit."""
    if (limit := _limit()) == math.inf:
        return limit
    pages = int(Path("/proc/self/statm").read_text(encoding="ascii").split()[0])
    return limit - pages * os.sysconf("SC_PAGE_SIZE")


def reserve_little() -> None:
    """Under a limit, keep libraries from reserving memory for each core and each thread.

    It changes the whole process, so it is for the command alone.
    """
    if _limit() == math.inf:
        return
    import ctypes

    global solver_threads
    solver_threads = 1
    # glibc reserves 64 MB for each thread that allocates, unless they share one arena.
    with contextlib.suppress(AttributeError):
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)


def _limit() -> float:
    if sys.platform != "linux":  # Other systems have no such limit, or do not enforce it.
        return math.inf
    import resource

    limit, _ = resource.getrlimit(resource.RLIMIT_AS)
    return math.inf if limit == resource.RLIM_INFINITY else limit
