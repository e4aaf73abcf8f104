"""The `exact` solver: every design that could be on the front, or else a fall back on NSGA-II."""

from dataclasses import replace

from ....metamodel.codes import Code
from ....metamodel.notices import NoticeLog
from ...solving.options import SolverOptions
from ..front.problem import OutOfTimeError, Problem, TooLargeError
from .found_front import FoundFront, front_of


def solve(problem: Problem, options: SolverOptions) -> FoundFront:
    """Find the exact front, or NSGA-II's if the problem is too large. The parameters are NSGA-II's."""
    log = NoticeLog()
    try:
        return FoundFront(front_of(problem, problem.contenders(options.limits)), "exact", True)
    except OutOfTimeError as stop:
        message = f"the search was stopped after {len(stop.designs):,} of {stop.total:,} designs, and the front is that of those alone"
        log.say(Code.NOT_PROVEN, message)
        return FoundFront(front_of(problem, stop.designs), "exact", False, log.notices())
    except TooLargeError as cause:
        message = f"the problem is too large for the exact method ({cause}), so the front is NSGA-II's, and better designs may exist"
    from . import nsga2  # Only now, since it needs deap.

    found = nsga2.solve(problem, options, problem.head_start(options.limits))
    log.say(Code.NOT_PROVEN, message)
    log.repeat(found.warnings)
    return replace(found, warnings=log.notices())
