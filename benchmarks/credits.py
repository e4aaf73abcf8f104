"""What the credits add to `check`: the questions that it always asks, and the list of `--credits`."""

import contextlib
import gc
import importlib
import io
import statistics
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any
from unittest import mock

from asilkit.analysis.synthesis.loose_ends import LooseEnds
from asilkit.cli.app import main as command

from .commands import OURS, run
from .generator import vehicle
from .tables import header, in_short, row

COMPONENTS, RUNS = 10_000, 3


def main() -> None:
    header("Run", "The rest of check, s", "Questions, s", "List, s")
    with tempfile.TemporaryDirectory() as folder:
        source, model = Path(folder) / "vehicle.xml", Path(folder) / "m.xmi"
        source.write_bytes(vehicle(COMPONENTS))
        run(OURS, "allocate", source, "-o", model, time_limit=600)
        rounds = [_shares_of_one_check(model) for _ in range(RUNS)]
    for number, each in enumerate(rounds, 1):
        row(number, *(f"{each[part]:.2f}" for part in ("rest", "questions", "list")))

    def added(*parts: str) -> str:
        shares = (sum(each[part] for part in parts) / each["rest"] for each in rounds)
        return f"{statistics.median(shares):.1%}"

    in_short({"The questions add": added("questions"), "With the list": added("questions", "list")})


def _shares_of_one_check(model: Path) -> Counter[str]:
    """The CPU time of the parts of one `check --credits`. Two runs differ by more than the parts take."""
    gc.collect()
    gc.disable()  # One collection takes as long as a part, and may fall into any.
    seconds: Any = Counter()
    checking = importlib.import_module("asilkit.allocation.asil.check")
    view = importlib.import_module("asilkit.cli.check")

    def timed(part: str, work: Callable[..., Any]) -> Callable[..., Any]:
        def with_timer(*arguments: Any) -> Any:
            started = time.process_time()
            result = work(*arguments)
            result = list(result) if isinstance(result, Iterator) else result
            seconds[part] += time.process_time() - started
            return result

        return with_timer

    with contextlib.ExitStack() as stack:
        for owner, name, part in (
            (LooseEnds, "__init__", "questions"),
            (LooseEnds, "credits", "questions"),
            (checking, "note_doubtful_claims", "questions"),
            (checking.CheckResult.credits, "func", "list"),
            (view, "show_credits", "list"),
        ):
            stack.enter_context(mock.patch.object(owner, name, timed(part, getattr(owner, name))))
        stack.enter_context(contextlib.redirect_stdout(io.StringIO()))
        stack.enter_context(contextlib.redirect_stderr(io.StringIO()))
        stack.enter_context(contextlib.suppress(SystemExit))
        started = time.process_time()
        command(["check", str(model), "--credits"])
    seconds["rest"] = time.process_time() - started - seconds["questions"] - seconds["list"]
    return Counter(seconds)
