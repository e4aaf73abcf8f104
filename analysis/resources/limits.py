"""How long and how large a computation may get, and whom it tells how far it is."""

import contextlib
import math
import signal
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Progress:
    """A report from long work. `best` and `bound` are costs, where there are any yet."""

    stage: str
    best: float | None = None
    bound: float | None = None


@dataclass(frozen=True, kw_only=True)
class Limits:
    """The limits of one run. Its clock starts when this object is made."""

    seconds: float | None = None
    memory_mb: int = 2048
    """The budget for decision diagrams."""
    max_order: int | None = None
    """Leave out longer cut sets, which makes every result incomplete."""
    on_progress: Callable[[Progress], None] | None = None
    started: float = field(default_factory=time.monotonic, init=False)
    interrupted: threading.Event = field(default_factory=threading.Event, init=False)
    """Set it to end a search as if its time were up."""

    @property
    def seconds_left(self) -> float:
        if self.interrupted.is_set():
            return 0.0
        if self.seconds is None:
            return math.inf
        return max(self.started + self.seconds - time.monotonic(), 0.0)

    def spend(self, nodes: int) -> None:
        """Count work that a search has done. Only a `NodeBudget` sets a limit on it."""

    @property
    def nodes_left(self) -> float:
        return math.inf

    def report(self, stage: str, best: float | None = None, bound: float | None = None) -> None:
        if self.on_progress:
            self.on_progress(Progress(stage, best, bound))

    @contextlib.contextmanager
    def stopping_on_ctrl_c(self) -> Iterator[None]:
        """Let the first Ctrl-C end the search with what it has. A second one raises as usual."""
        if (
            threading.current_thread() is not threading.main_thread()
            or signal.getsignal(signal.SIGINT) is not signal.default_int_handler
        ):
            yield
            return

        def interrupt(*_: object) -> None:
            self.interrupted.set()
            signal.signal(signal.SIGINT, signal.default_int_handler)

        signal.signal(signal.SIGINT, interrupt)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, signal.default_int_handler)


@dataclass(frozen=True, kw_only=True)
class NodeBudget(Limits):
    """Limits that end a search after so much work, and so at the same point on every machine."""

    nodes: int
    _spent: list[int] = field(default_factory=lambda: [0], init=False)

    @classmethod
    def within(cls, limits: Limits, nodes: int) -> "NodeBudget":
        """A budget that also ends with the time of `limits`, if that has an end."""
        seconds = None if limits.seconds_left == math.inf else limits.seconds_left
        return cls(nodes=nodes, seconds=seconds, memory_mb=limits.memory_mb)

    def spend(self, nodes: int) -> None:
        self._spent[0] += nodes

    @property
    def nodes_left(self) -> float:
        return max(self.nodes - self._spent[0], 0)

    @property
    def seconds_left(self) -> float:
        return super().seconds_left if self.nodes_left else 0.0
