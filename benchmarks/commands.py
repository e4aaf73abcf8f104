"""Time a whole command, start-up included, of this checkout or of an earlier release."""

import json
import os
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass
from typing import Any

OURS = [sys.executable, "-m", "asilkit"]


@dataclass(frozen=True)
class Finished:
    seconds: float
    peak_mb: int | None
    """Never below the size of the process that started it."""
    exit_code: int | None
    """None if it was stopped at the time limit."""
    result: dict[str, Any]
    """What it printed under `--json`; empty unless it exited with 0."""

    @property
    def outcome(self) -> str:
        """The time, and what went wrong if anything did."""
        if self.exit_code is None:
            return f"over {self.seconds:.0f}"
        return (
            f"exit {self.exit_code} after {self.seconds:.1f}"
            if self.exit_code
            else f"{self.seconds:.2f}"
        )


def run(program: list[str], *arguments: object, time_limit: float = 120) -> Finished:
    with tempfile.TemporaryFile() as output:
        started, peak_mb = time.perf_counter(), None
        command = [*program, *map(str, arguments), "--json"]
        process = subprocess.Popen(command, stdout=output, stderr=subprocess.DEVNULL)
        timer = threading.Timer(time_limit, process.kill)
        timer.start()
        try:
            if sys.platform == "linux":
                _, status, usage = os.wait4(process.pid, 0)
                process.returncode = os.waitstatus_to_exitcode(status)
                peak_mb = usage.ru_maxrss >> 10
            code = process.wait()
        finally:
            timer.cancel()
            process.kill()
        seconds = time.perf_counter() - started
        output.seek(0)
        result = json.load(output) if code == 0 else {}
    return Finished(seconds, peak_mb, None if code and seconds >= time_limit else code, result)
