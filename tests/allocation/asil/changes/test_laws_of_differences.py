"""On random safety concepts: what means the same is no change, and bad news is worse."""

import json
import random
from collections import Counter
from pathlib import Path

import pytest

import asilkit
from asilkit.allocation.asil.changes.baseline import Baseline, read_baseline
from asilkit.allocation.asil.changes.kinds import summarise
from asilkit.allocation.asil.changes.source import FinishedConcept
from tests.support import safety_concepts as concepts

FORMATS = ["yaml", "xmi", "eaxml", "papyrus", "hiphops", "open-psa"]


def shuffled(value, rng):
    """The first alternative is the one that a path with no brackets means, so those stay in order."""
    if isinstance(value, dict):
        keys = list(value) if "Old" in value else rng.sample(list(value), len(value))
        return {key: shuffled(value[key], rng) for key in keys}
    return rng.sample(value, len(value)) if isinstance(value, list) else value


def the_same_is_no_change(seed, folder):
    concept, to = concepts.draw(seed), FORMATS[seed % len(FORMATS)]
    document, rng = concept.load(folder), random.Random(seed)
    config = folder / "rules.toml"
    rewritten = folder / "rewritten.yaml"
    model = shuffled(concept.whole_model(folder), rng)
    if "architecture" in model:
        model["architecture"]["file"] = Path(model["architecture"]["file"]).name
    rewritten.write_text(json.dumps({"asilkit": 1} | model, indent=seed % 3))
    changes = asilkit.diff(document, asilkit.load(rewritten, config=config)).changes
    assert not changes, f"seed {seed}: {[str(each) for each in changes]}\n{concept}"

    output = asilkit.save(document, folder / str(seed), to=to)
    if output.warnings:
        return "declared a loss"
    changes = asilkit.diff(document, asilkit.load(folder / str(seed), config=config)).changes
    assert not changes, f"seed {seed} in {to}: {[str(each) for each in changes]}\n{concept}"
    return to


def results(document):
    analysis = asilkit.analyse(document)
    allocation = asilkit.allocate(document, analysis=analysis, store=False)
    figures = [each.probability for each in analysis.hazards]
    if document.settings.check.hardware_metrics:
        figures += [each.pmhf_fit for each in asilkit.metrics(document).goals]
    figures = [each and float(f"{each:.6g}") for each in figures]
    gaps = {(each.code, own.name) for each in allocation.gaps for own in each.subjects}
    return allocation.cost, [each.cut_sets() for each in analysis.hazards], figures, gaps


def bad_news_is_worse(seed, folder):
    concept = concepts.draw(seed)
    worse, news = concepts.worsened(concept, seed)
    old, new = concept.load(folder), worse.load(folder)
    (*before, old_gaps), (*after, new_gaps) = results(old), results(new)
    if before == after and new_gaps <= old_gaps:
        return "no effect"
    changes = asilkit.diff(old, new).changes
    story = f"seed {seed}, {news.__name__}: {[str(each) for each in changes]}\n{concept}\n{worse}"
    assert any(each.worse for each in changes[:1]), story
    return news.__name__


def a_baseline_reads_back(seed, folder):
    document = concepts.draw(seed).load(folder)
    summary = summarise(FinishedConcept(document, asilkit.allocate(document)))
    (folder / "baseline").write_bytes(Baseline(summary).as_file())
    read = read_baseline(folder / "baseline").summary
    assert all(read.facts[kind] == facts for kind, facts in summary.facts.items())
    return sum(map(bool, summary.facts.values()))


LAWS = [the_same_is_no_change, bad_news_is_worse, a_baseline_reads_back]


@pytest.mark.parametrize("law", LAWS)
def test_the_law_holds(law, tmp_path):
    assert len(Counter(law(seed, tmp_path) for seed in range(8))) >= 3


@pytest.mark.sweep
@pytest.mark.parametrize(("law", "count"), list(zip(LAWS, (36, 50, 20), strict=True)))
def test_the_law_holds_on_many_models(law, count, tmp_path):
    assert len(Counter(law(seed, tmp_path) for seed in range(100, 100 + count))) >= 3
