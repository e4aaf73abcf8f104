"""Each scheme is run on made-up results, and must succeed as often as its closed form says."""

import math
from collections import Counter
from random import Random

import pytest

import asilkit

RUNS = 40_000
TRUTH = 42.0
RELIABILITIES = [0.7, 0.6, 0.8, 0.65]
STALLS, REJECTS, ACCEPTS, CRITERION = 0.1, 0.2, 0.15, 0.75


def run_version(random, reliability):
    return TRUTH if random.random() < reliability else random.uniform(100, 1e6)


def majority(random, results):
    result, votes = Counter(results).most_common(1)[0]
    return result if 2 * votes > len(results) else None


def half(random, results):
    result, votes = Counter(results).most_common(1)[0]
    return result if 2 * votes >= len(results) else None


def recovery_block(random, results):
    for result in results:
        if random.random() < (1 - REJECTS if result == TRUTH else ACCEPTS):
            return result
        if random.random() < STALLS:
            break
    return None


def consensus(random, results):
    result, votes = Counter(results).most_common(1)[0]
    return result if votes > 1 else recovery_block(random, results)


def dual(random, results):
    if results[0] == results[1]:
        return results[0]
    nearer, farther = sorted(results, key=lambda result: abs(result - TRUTH))
    return nearer if random.random() < CRITERION else farther


def design_with_all(table, scheme, header, rows):
    """Rules tie the versions together, so that the one design has them all."""
    names = [f"m.v{index}" for index in range(len(rows))]
    settings = f"[selection]\n{scheme}\nrecovery-failure = {STALLS}\nfalse-rejection = {REJECTS}\nfalse-acceptance = {ACCEPTS}\ncriterion = {CRITERION}\n"
    for name, following in zip(names, [*names[1:], names[0]], strict=True):
        settings += f"[[selection.rule]]\nusing = '{name}'\nrequires = '{following}'\n"
    text = "".join(f"m,v{index},1,{row}\n" for index, row in enumerate(rows))
    (design,) = asilkit.select(table(f"module,version,cost,{header}\n{text}", settings)).front
    return design


def within_chance(share, probability):
    return abs(share - probability) < 4 * math.sqrt(probability * (1 - probability) / RUNS)


@pytest.mark.parametrize(
    ("decide", "scheme", "count"),
    [
        (majority, "voting = 'majority'", 3),
        (majority, "voting = 'majority'", 4),
        (half, "voting = 'half'", 4),
        (recovery_block, "scheme = 'recovery-block'", 3),
        (consensus, "scheme = 'consensus-recovery-block'\nformula = 'conditional'", 2),
        (consensus, "scheme = 'consensus-recovery-block'\nformula = 'conditional'", 4),
        (dual, "scheme = 'dual'", 2),
    ],
)
def test_a_scheme_succeeds_as_often_as_its_formula_says(table, decide, scheme, count):
    random, versions = Random(1), RELIABILITIES[:count]
    successes = sum(
        decide(random, [run_version(random, each) for each in versions]) == TRUTH
        for _ in range(RUNS)
    )
    design = design_with_all(table, scheme, "reliability", versions)
    assert within_chance(successes / RUNS, design.reliability)
    if decide is consensus:
        published = design_with_all(
            table, scheme.replace("conditional", "published"), "reliability", versions
        )
        assert not within_chance(successes / RUNS, published.reliability)


def test_a_modified_dual_pair_fails_and_errs_as_its_formulas_say(table):
    random, errors = Random(1), []
    for _ in range(RUNS):
        precise = run_version(random, 0.7) + random.choice([-0.01, 0.01])
        rough = run_version(random, 0.9) + random.choice([-0.1, 0.1])
        delivered = precise if abs(precise - rough) <= 0.11 + 1e-9 else rough
        errors += [abs(delivered - TRUTH)] * (abs(delivered - TRUTH) < 1)
    design = design_with_all(
        table, "scheme = 'modified-dual'", "reliability,error", ["0.9,0.1", "0.7,0.01"]
    )
    assert within_chance(len(errors) / RUNS, design.reliability)
    assert sum(errors) / len(errors) == pytest.approx(design.mean_error, rel=0.025)
