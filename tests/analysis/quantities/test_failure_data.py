"""Distributions, random deviates and units, and what a limit on probability may rest on."""

import math
import random

import pytest

import asilkit
from tests.support.open_psa import event, formula, gate, model, number, parameter, scram, use

TIME = "<system-mission-time/>"
PARAMETERS = [
    parameter(name, number(value), unit=unit)
    for name, value, unit in (
        ("fit", 50, "fit"),
        ("hourly", 1e-6, "hours-1"),
        ("yearly", 0.01, "years-1"),
        ("life", 15, "years"),
        ("hours", 1000, "hours"),
        ("odd", 3, "weeks"),
    )
]


def of(kind, *arguments):
    return formula(kind, *(each if isinstance(each, str) else number(each) for each in arguments))


def single(expression, *definitions):
    top = gate("Top", '<basic-event name="a"/>', asil="B")
    return model(top, event("a", expression, asil="B"), *definitions)


def probability_of(document):
    return asilkit.analyse(document).hazards[0].probability


def exposed(product):
    return -math.expm1(-product)


def random_expressions(draw):
    def rate():
        return 10 ** draw.uniform(-6, -3)

    interval, first = draw.choice([720, 876, draw.uniform(50, 9000)]), draw.choice([0, 400, 9000])
    yield of("Weibull", draw.uniform(1e3, 1e5), draw.uniform(0.5, 3), first, TIME)
    yield of("periodic-test", rate(), interval, first, TIME)
    yield of("periodic-test", rate(), 10 ** draw.uniform(-4, 0), interval, first, TIME)
    yield of("periodic-test", same := rate(), same, interval, first, TIME)
    yield of("uniform-deviate", 0.01, draw.uniform(0.02, 0.5))
    yield of("normal-deviate", draw.uniform(0.2, 0.5), 0.01)
    yield of("lognormal-deviate", rate(), 3, 0.95)
    yield of("lognormal-deviate", draw.uniform(-9, -6), 0.5)
    yield of("gamma-deviate", draw.uniform(1, 3), 1e-3)
    yield of("exponential", of("beta-deviate", 2, draw.uniform(20, 90)), 3)
    weights = draw.random() / 10, draw.random() / 10  # As values they give less, so SCRAM's counts.
    yield of("histogram", 0.1, of("bin", 0.2, weights[0]), of("bin", 0.7, weights[1]))
    is_low = of("and", of("lt", draw.random(), 0.5), of("not", of("eq", 1, 2)))
    yield of("ite", is_low, 0.1, 0.2)
    yield of("switch", of("case", of("geq", 1, 2), 0.1), of("case", is_low, 0.2), 0.3)


def test_distributions_and_deviates_agree_with_scram_also_after_export(write, tmp_path):
    draw = random.Random(0)
    expressions = [each for _ in range(20) for each in random_expressions(draw)]
    gates = (gate(f"g{at}", f'<basic-event name="e{at}"/>') for at in range(len(expressions)))
    path = write(model(*gates, *(event(f"e{at}", each) for at, each in enumerate(expressions))))
    ours = {each.name: each.probability for each in asilkit.analyse(asilkit.load(path)).hazards}
    asilkit.save(asilkit.load(path), step := tmp_path / "step.xmi")
    asilkit.save(asilkit.load(step), exported := tmp_path / "exported.xml", to="open-psa")
    assert exported.read_text().count("<periodic-test>") == 60
    for each in (path, exported):
        theirs = {name: probability for name, (_, probability) in scram(each).items()}
        assert ours == pytest.approx(theirs, rel=1e-5, abs=0)


def test_rounding_does_not_put_the_end_of_the_mission_just_after_a_test(load):
    document = load(single(of("periodic-test", 1e-3, 0.3, 0, 0.9)))
    assert probability_of(document) == pytest.approx(exposed(3e-4))


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        (of("exponential", use("hourly"), use("life")), exposed(0.1314)),
        (of("exponential", use("fit"), use("hours")), exposed(5e-5)),
        (of("exponential", use("fit"), 1000), exposed(5e-5)),
        (of("exponential", use("yearly"), use("life")), exposed(0.15)),
        (of("exponential", use("yearly"), TIME), exposed(0.02)),
        (of("exponential", use("yearly"), '<system-mission-time unit="years"/>'), exposed(0.02)),
        (of("exponential", 1e-6, use("life")), exposed(0.1314)),
        (of("exponential", of("add", use("fit"), use("hourly")), 1000), exposed(1.05e-3)),
        (of("exponential", of("lognormal-deviate", use("fit"), 3, 0.9), 1000), exposed(5e-5)),
        (of("exponential", use("converted"), 1000), exposed(5e-5)),
        (of("exponential", use("half"), 1000), exposed(2.5e-5)),
        (of("exponential", use("alias"), 1000), exposed(5e-5)),
        (of("sub", 1, of("exp", of("mul", of("neg", use("fit")), use("life")))), exposed(6.57e-3)),
        (of("Weibull", use("life"), 2, 0, TIME), exposed((2 / 15) ** 2)),
    ],
)
def test_units_are_converted_once(load, expression, expected):
    derived = (
        parameter("converted", of("mul", use("fit"), 1e-9), unit="hours-1"),
        parameter("half", of("mul", use("fit"), 0.5), unit="fit"),
        parameter("alias", use("fit"), unit="fit"),
    )
    document = load(single(expression, *PARAMETERS, *derived), 'mission-time = "2 years"')
    assert probability_of(document) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    "expression",
    [
        of("exponential", use("yearly"), 15),
        of("exponential", use("yearly"), TIME),
        of("exponential", 0.01, '<system-mission-time unit="years"/>'),
        of("exponential", of("mul", use("fit"), 1e-9), 1000),
        of("exponential", of("div", use("yearly"), 8760), use("hours")),
        of("exponential", use("hourly"), use("odd")),
        of("exponential", use("hourly"), use("fit")),
        of("exponential", use("hourly"), use("hours", unit="years")),
        of("GLM", 0, use("yearly"), 12, use("life")),
        of("Weibull", use("life"), 2, 0, 10),
        of("periodic-test", 1e-6, 1, 0, use("life")),
        of("ite", of("gt", use("life"), 100), 0.5, 1e-9),
        use("hourly"),
    ],
)
def test_a_unit_in_doubt_cannot_pass_a_limit(load, expression):
    document = load(single(expression, *PARAMETERS), "mission-time = 15")
    (finding,) = asilkit.check(document, max_probability={"Top": 1}).findings
    assert finding.message.endswith("is unknown")
    assert [each.code for each in document.warnings] == ["failure-data-assumed"]


def test_a_limit_on_a_mission_time_that_nobody_gave_is_in_doubt(load):
    def outcome(settings):
        document = load(single(of("exponential", 1e-9, TIME)), settings)
        asilkit.allocate(document)
        result = asilkit.check(document, max_probability={"Top": 1e-3}, hardware_metrics=True)
        return (
            "bound-on-assumed-time" in [each.code for each in result.warnings],
            any("only assumed" in each.message for each in result.findings),
        )

    assert outcome('asil = "D"') == (True, True)
    assert outcome('asil = "D"\nmission-time = "15 years"') == (False, False)


def test_a_limit_on_a_periodically_tested_part_holds_before_the_test(load):
    result = asilkit.check(
        load(single(of("periodic-test", 1e-3, 100, 0, 101))), max_probability={"*": 0.01}
    )
    assert f"can reach {exposed(0.1):.6g} at the worst moment" in result.findings[0].message


def test_a_distribution_behind_a_parameter_keeps_its_rate(load):
    shared = parameter("fails", of("exponential", use("fit"), 1000))
    (mode,) = (
        load(single(use("fails"), shared, *PARAMETERS))
        .model.system.implementations[0]
        .failure_modes
    )
    assert mode.unavailability.failure_rate == pytest.approx(5e-8, abs=0, rel=1e-12)


def test_the_mean_of_a_deviate_is_called_that(load):
    document = load(
        single(of("exponential", use("p"), 10), parameter("p", of("normal-deviate", 0.1, 1)))
    )
    assert [each.message for each in document.warnings] == [
        "a random deviate is taken at its mean: a"
    ]


@pytest.mark.parametrize(
    ("expression", "settings", "error"),
    [
        (of("Weibull", 0, 1, 0, 1), None, "the scale is 0"),
        (of("periodic-test", 1e-3, 0, 0, 1), None, "the test interval is 0"),
        (of("histogram", 0.5, of("bin", 0.1, 1)), None, "<histogram> has no value"),
        (of("ite", 1, 0.5), None, "<ite> has no value"),
        (number(0.1), 'mission-time = "40 FIT"', "'40 FIT' is not a time"),
    ],
)
def test_impossible_data_is_refused_with_its_line(load, expression, settings, error):
    with pytest.raises(asilkit.InputError, match=rf"\.(xml|toml):\d+: .*{error}"):
        load(single(expression), settings)
