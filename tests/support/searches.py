"""Small allocation problems, and searches that a test can step through."""

import numpy as np

import asilkit
from asilkit.allocation.asil.allocate import pricing
from asilkit.allocation.asil.problem.formulation import formulate
from asilkit.allocation.asil.published.search import SearchRun
from asilkit.allocation.asil.published.search_point import SearchPoint
from asilkit.allocation.solving.options import SolverOptions
from asilkit.metamodel.notices import NoticeLog

from . import hiphops

SEARCHES = ["tabu", "genetic", "penguin", "ant-colony"]
BRIEFLY = {"starts": "1", "iterations": "3"}


def model_of(events, **hazards):
    """Failure modes `C.a`, `C.b`, ... from the letters of `events`, and each hazard's level and logic."""
    outputs = {f"{name}-Out": logic for name, (_, logic) in hazards.items()}
    part = hiphops.component("C", events=list(events), outputs=outputs)
    return hiphops.model(
        [part], {name: (level, f"{name}-C.Out") for name, (level, _) in hazards.items()}
    )


def problem_of(document, cost=None):
    return formulate(
        asilkit.analyse(document), document, *pricing(document, cost, None), {}, NoticeLog()
    )


def started(kind, parameters, document, seed=0, cost=None):
    """A search with a position for each failure mode, in the order of their names."""
    return kind(
        SearchRun(problem_of(document, cost), SolverOptions(seed=seed), merge=False), parameters
    )


def candidate(search, *levels):
    return SearchPoint(search.space, np.array(levels))
