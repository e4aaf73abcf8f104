import contextlib
import random
import re

import pytest

import asilkit
from tests.support.architectures import WRITERS, brake, overlay_on

STATEMENTS = """hazards: {H: {asil: D, cause: ANY(motor) OR Omission-control.log}}
types: {Sensor: {failure-modes: {Dead: }, outputs: {Omission-value: Dead}}}
components:
  clock: {new: true, ports: {tick: out}, runs-on: ecu}
  gyro: {design: Other, ports: {tick: {direction: in, new: true}}, open: tick}
  control:
    redundant: [{inputs: [a, b], needs: 1, classes: [Omission]}]
    ignores: {yaw: {reason: logged, outputs: [force]}}
    outputs: {Omission-log: Fault AND ANY(yaw)}
connections: [clock.tick -> gyro.tick]
common-causes: {Both: {members: [left.Dead, right.Dead], factors: [0.1]}}
"""


@pytest.mark.parametrize("rounds", [10, pytest.param(150, marks=pytest.mark.sweep)])
@pytest.mark.parametrize("damaged", ["overlay", "eaxml", "papyrus", "capella"])
def test_a_wrong_word_gives_a_result_or_an_error_but_no_crash(tmp_path, damaged, rounds):
    dialect = damaged if damaged in WRITERS else "eaxml"
    statements = STATEMENTS
    if dialect == "capella":  # Its functions have no types.
        statements = re.sub(r"(?m)^types:.*", "", statements).replace(".Dead", ".Fault")
    overlay = overlay_on(brake(), tmp_path, statements, dialect)
    assert asilkit.analyse(asilkit.load(overlay)).cut_set_count
    path = overlay if damaged == "overlay" else tmp_path / f"system{WRITERS[dialect][1]}"
    text, rng = path.read_text(), random.Random(rounds)
    pattern = r"\w+" if damaged == "overlay" else r'(?<=>)[^<>\n]+(?=<)|(?<==")[^"]*'
    words = list(re.finditer(pattern, text))
    for _ in range(rounds):
        word, new = rng.choice(words), rng.choice(["", rng.choice(words)[0], rng.choice(words)[0]])
        path.write_text(text[: word.start()] + new + text[word.end() :])
        with contextlib.suppress(asilkit.AsilkitError):
            document = asilkit.load(overlay)
            asilkit.allocate(document)
            asilkit.save(document, dry_run=True)
