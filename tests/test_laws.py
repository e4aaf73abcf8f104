"""Laws that hold for every model: bad news never helps, writing launders nothing, no saving is silent."""

import functools
import itertools
import random
from collections import Counter
from dataclasses import dataclass

import pytest

import asilkit
from asilkit.analysis.certain_events import is_stated_as_certain
from asilkit.analysis.hardware.metrics import metrics_of
from asilkit.exporters import saving
from asilkit.exporters.variant import as_plain_model
from asilkit.metamodel.wiring import Wiring
from tests.support import safety_concepts as concepts

FORMATS = ["yaml", "xmi", "eaxml", "papyrus", "hiphops", "hiphops-results", "open-psa", "cut-sets"]
BETA = 0.1
RATIOS = {"SPFM", "LFM"}
LOOSE_ENDS = {"unused-failure-mode", "unconnected-output", "unhandled-deviation"}
CLAIMS = {code for code in asilkit.Code if code.startswith("decomposed-")}
MAY_MEND = {
    # The new path may be the one that was missing, or absorb the cut set that needed a claim.
    concepts.further_cause: LOOSE_ENDS | CLAIMS | RATIOS,
    concepts.further_connection: LOOSE_ENDS | CLAIMS | RATIOS,
    # Dependent or certain events claim no independence, and the levels must hold without it.
    concepts.further_common_cause: CLAIMS | RATIOS,
    concepts.certainty: CLAIMS | {"evidence"},
    concepts.higher_rate: RATIOS,
    concepts.longer_at_risk: RATIOS,
    concepts.several_instances: set(),
    concepts.lower_coverage: {"LFM"},
    concepts.slower_mechanism_or_weaker_guarantee: {"LFM"},
    concepts.shared_host: {"rule-without-hardware"},
    concepts.copy_for_diverse_part: {"rule-without-types"},
}
"""The only failures of a check that each kind of bad news may rightly end."""


check = functools.partial(asilkit.check, optimum=False)
"""A check seeks the optimum only for information, which would double the time."""


@dataclass
class Figures:
    document: asilkit.Document
    analysis: asilkit.Analysis
    allocation: asilkit.Allocation

    @classmethod
    def of(cls, document):
        analysis = asilkit.analyse(document)
        return cls(document, analysis, asilkit.allocate(document, analysis=analysis, store=False))

    def failures(self, levels):
        """Why a strict check of these levels fails. A failure mode that is new has D."""
        for name, mode in self.analysis.architecture.failure_modes.items():
            mode.asil = levels.get(name, asilkit.Asil.D)
        return failures(check(self.document, analysis=self.analysis))

    @property
    def cut_sets(self):
        return {(each.name, own) for each in self.analysis.hazards for own in each.cut_sets()}

    @property
    def has_certain_cut_set(self):
        modes = self.analysis.architecture.failure_modes
        certain = {name for name, mode in modes.items() if is_stated_as_certain(mode)}
        return any(certain >= set(own) - {"Moving"} for _, own in self.cut_sets)


def failures(result):
    """The open gaps and the findings. A remark only says how something was read."""
    found = {each.code for each in (*result.blocking, *result.gaps)}
    return found | {
        each.subject.split()[-1] if each.rule == "hardware-metric" else each.rule
        for each in result.findings
    }


def bad_news_never_helps(seed, folder):
    concept = concepts.draw(seed)
    worse, news = concepts.worsened(concept, seed)
    before, after = (Figures.of(each.load(folder)) for each in (concept, worse))
    story = f"seed {seed}, {news.__name__}:\n{concept}\n{worse}"

    # Where certain events cause a hazard by themselves, they must take its level. And a mechanism
    # needs no level for a goal in whose cut sets its fault no longer is.
    duties = [
        sum(len(each.duties) for each in own.allocation.mechanisms) for own in (before, after)
    ]
    if not after.has_certain_cut_set and duties[1] >= duties[0]:
        assert after.allocation.cost >= before.allocation.cost, story
    # A common cause divides its members' rates, and its own share counts once for them all.
    least = (1 - BETA if news is concepts.further_common_cause else 1) * (1 - 1e-9)
    for old, new in zip(before.analysis.hazards, after.analysis.hazards, strict=True):
        if new.probability is not None:  # What an overlay supplies has no rate.
            assert new.probability >= least * old.probability, story
    # A cut set that is absorbed takes along what the stated coverages of its faults had added.
    covered = {name for name, data in concept.modes.items() if "coverage" in data}
    covered.update(concept.model.get("mechanisms", {}).get("Watch", {}).get("covers", ()))
    absorbed = {name for _, own in before.cut_sets - after.cut_sets for name in own}
    adds_path = news in (concepts.further_cause, concepts.further_connection)
    may_fall = adds_path and absorbed & {*covered, *concept.supplied}
    metrics = [metrics_of(each.document, each.analysis) for each in (before, after)]
    # An event of the environment that has lost its rate is left out, which is a gap.
    if news is concepts.certainty:
        may_fall = "not-counted-as-hardware" in {each.code for each in metrics[1].gaps}
    for old, new in zip(*(each.goals for each in metrics), strict=True):
        if None not in (old.pmhf_fit, new.pmhf_fit) and not may_fall:
            assert new.pmhf_fit >= least * old.pmhf_fit, story

    levels = before.allocation.levels
    if (failed := before.failures(levels)) - MAY_MEND[news]:
        assert after.failures(levels), f"{failed} ended; {story}"
    return news.__name__


def writing_launders_nothing(seed, folder):
    concept, to = concepts.draw(seed), FORMATS[seed % len(FORMATS)]
    document = concept.load(folder)
    analysis = asilkit.allocate(document).analysis
    if not (failed := failures(check(document, analysis=analysis))):
        return "passed"
    path = folder / f"{seed}{'.csv' if to == 'cut-sets' else ''}"
    output = asilkit.save(document, path, to=to)
    if output.gaps or output.blocking:
        return "declared a loss"
    try:
        asilkit.allocate(converted := asilkit.load(path, config=folder / "rules.toml"))
    except asilkit.InputError as error:
        # Cut sets alone lack the gates, and perhaps the parts, that evidence names. Then no check runs.
        if to in ("hiphops-results", "cut-sets") and error.location.file.endswith("rules.toml"):
            return "refused the settings"
        raise
    asilkit.save(converted)
    result = check(asilkit.load(path, config=folder / "rules.toml"))
    assert failures(result), f"{failed} ended in {to}; seed {seed}:\n{concept}"
    return "still failed"


def no_saving_is_silent(seed, folder):
    concept = concepts.draw(seed)
    cheaper, edit = concepts.worsened(concept, seed, concepts.SAVINGS)
    old = asilkit.allocate(before := concept.load(folder))
    try:
        new = asilkit.allocate(after := cheaper.load(folder))
    except asilkit.InputError:  # Evidence, or a statement of redundancy, no longer fits.
        return "refused"
    if None in (old.cost, new.cost) or new.cost >= old.cost:
        return "saved nothing"
    assert asilkit.diff(before, after).worse, f"seed {seed}, {edit.__name__}:\n{concept}\n{cheaper}"
    return edit.__name__


def a_further_variant_never_helps(seed, folder):
    concept, rng = concepts.draw(seed), random.Random(seed)
    alone = asilkit.allocate(document := concept.load(folder))
    failed = failures(asilkit.check(document))
    absent = rng.choice([*concept.model["components"], *concept.chain])
    concept.model["variants"] = {"Full": {}, "Base": {"without": [absent]}}
    story = f"seed {seed}:\n{concept}"
    allocation = asilkit.allocate(line := concept.load(folder), store=False)
    assert allocation.variants["Full"].cost_alone == alone.cost, story
    if allocation.cost is None:
        return "no valid levels"
    assert allocation.cost >= alone.cost, story

    # The variant by itself, as a model of its own, needs no less.
    if (base := allocation.variants["Base"]).cost_alone is not None:
        plain = as_plain_model(line.variants["Base"])
        assert asilkit.allocate(plain).cost >= base.cost_alone, story
    for own in allocation.analysis.products:
        for name, mode in own.architecture.failure_modes.items():
            mode.asil = alone.levels[name]
    assert failed <= failures(asilkit.check(line)), story
    assert asilkit.diff(document, line).worse, story
    return "dearer" if allocation.cost > alone.cost else "as cheap"


LAWS = [bad_news_never_helps, writing_launders_nothing, no_saving_is_silent]


@pytest.mark.parametrize("law", LAWS)
def test_the_law_holds(law, tmp_path):
    outcomes = Counter(law(seed, tmp_path) for seed in range(24))
    assert len(outcomes) >= 3


@pytest.mark.sweep
@pytest.mark.parametrize("start", range(100, 2100, 125))
def test_a_worse_model_never_gets_a_better_result_on_many_pairs_of_models(start, tmp_path):
    outcomes = Counter(bad_news_never_helps(seed, tmp_path) for seed in range(start, start + 125))
    assert len(outcomes) == len(concepts.BAD_NEWS)


@pytest.mark.sweep
@pytest.mark.parametrize("start", range(2000, 4000, 100))
def test_writing_a_model_never_improves_its_result_on_many_models(start, tmp_path):
    outcomes = Counter(
        writing_launders_nothing(seed, tmp_path) for seed in range(start, start + 100)
    )
    assert outcomes["still failed"] >= 15


@pytest.mark.sweep
def test_no_saving_is_silent_on_many_models(tmp_path):
    outcomes = Counter(no_saving_is_silent(seed, tmp_path) for seed in range(4000, 4150))
    assert outcomes["saved nothing"] < 60


def test_a_further_variant_never_helps(tmp_path):
    outcomes = Counter(a_further_variant_never_helps(seed, tmp_path) for seed in range(16))
    assert outcomes["dearer"] >= 2


@pytest.mark.sweep
def test_a_further_variant_never_helps_on_many_models(tmp_path):
    outcomes = Counter(a_further_variant_never_helps(seed, tmp_path) for seed in range(5000, 5200))
    assert outcomes["dearer"] >= 40


def test_the_first_law_fails_if_an_input_hears_only_its_last_sender(monkeypatch, tmp_path):
    senders = Wiring.senders
    monkeypatch.setattr(Wiring, "senders", lambda *arguments: senders(*arguments)[-1:])
    news = ((seed, concepts.worsened(concepts.draw(seed), seed)[1]) for seed in range(200))
    seeds = (seed for seed, each in news if each is concepts.further_connection)
    with pytest.raises(AssertionError, match="further_connection"):
        Counter(bad_news_never_helps(seed, tmp_path) for seed in seeds)


def test_the_second_law_fails_if_a_conversion_is_silent_on_its_losses(monkeypatch, tmp_path):
    monkeypatch.setattr(saving, "report_losses", lambda *_: None)
    seeds = range(FORMATS.index("open-psa"), 4000, len(FORMATS))
    plain = (seed for seed in seeds if not concepts.draw(seed).settings)
    with pytest.raises(AssertionError, match="ended in open-psa"):
        Counter(writing_launders_nothing(seed, tmp_path) for seed in plain)


def test_every_pair_of_features_occurs_in_a_generated_model():
    drawn = [concepts.draw(seed).features for seed in range(100, 1100)]
    names = [each.__name__ for each, _ in concepts.FEATURES]
    for pair in itertools.combinations(names, 2):
        assert any(each.issuperset(pair) for each in drawn), pair
