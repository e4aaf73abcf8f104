"""The slips of test_slips.py, as far as a list of cut sets can have them.

A table that has lost a whole row or member is another list, which nothing can tell from a right one.
A Cecilia file counts its products, so there these slips are made too.
"""

import random
import re
from collections import Counter

import pytest

import asilkit
from tests.test_slips import drop_letter, lowers, original, outcome

EVENT, HAZARD = r"unit\d\.\w+", r"\bH\d"


def in_one(pattern, change):
    def slip(text, draw):
        if not (found := list(re.finditer(pattern, text))):
            return text
        match = draw.choice(found)
        return text[: match.start()] + change(match[0], draw) + text[match.end() :]

    return slip


def deleted(pattern):
    return in_one(pattern, lambda *_: "")


SLIPS = {
    "case": in_one(r"unit|lost|wrong|H", lambda word, _: word.swapcase()),
    "dropped letter": in_one(f"{EVENT}|{HAZARD}|hazard|asil|cut set", drop_letter),
    "doubled letter": in_one(r"[a-z]", lambda letter, _: letter * 2),
    "swapped letters": in_one(r"[a-z]{2}", lambda letters, _: letters[::-1]),
    "blank for a separator": in_one(", ", lambda *_: " "),
    "separator in a name": in_one(r"\.", lambda *_: ","),
    "emptied level": deleted(r"(?<=,)[BD](?=,)"),
    "emptied hazard": deleted(HAZARD),
    "deleted quote": deleted("['\"]"),
}
COUNTED = {"deleted product": deleted(r"\{.*\n"), "deleted member": deleted(f", '{EVENT}'")}


@pytest.mark.parametrize("name", ["cut-sets", "cecilia"])
def test_no_typo_lowers_a_level_unnoticed(name, write, tmp_path):
    counts, unnoticed = Counter(), []
    slips = SLIPS | COUNTED if name == "cecilia" else SLIPS
    for seed in range(6):
        # With a low default, a hazard that loses its level demands less and is not refused.
        levels = "cut-sets.asil = {H1 = 'D', H2 = 'B'}" if name == "cecilia" else ""
        write(f"asil = 'A'\n{levels}", "asilkit.toml")
        text, draw = original(name, seed, tmp_path).decode(), random.Random(seed)
        before = outcome(write(text, "list.csv"))
        for kind, slip in [*slips.items()] * 3:
            try:
                after = outcome(write(mutant := slip(text, draw), "list.csv"))
            except asilkit.InputError:
                counts["refused"] += 1
                continue
            if not lowers(before, after):
                counts["lower nothing"] += 1
            elif after[1] - before[1]:
                counts["lower, with a notice"] += 1
            else:
                unnoticed.append((kind, set(mutant.splitlines()) - set(text.splitlines())))
    print(name, counts.total(), dict(counts))
    assert unnoticed == []
    assert counts["lower, with a notice"] > 0
