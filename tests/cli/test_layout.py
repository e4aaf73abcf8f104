"""What a person sees first, and that it fits the terminal."""

import random
import sys

import pytest
from rich.cells import cell_len

from asilkit.cli import layout

STEERING = "steer-by-wire", "steer-by-wire.yaml"


def printed(cells, width):
    lines = layout.table_lines(cells, (), width)
    return ["".join(text for _, text in line).rstrip() for line in lines]


def edited(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))
    return path


def test_a_long_line_hangs_below_its_start():
    assert layout.folded("  one two three four", 11) == ["  one two", "      three", "      four"]


def test_a_place_and_a_number_with_its_unit_are_not_broken():
    assert layout.folded("my new folder/m.yaml:7: is 99 %, or 3 FIT", 12, "") == [
        "my new folder/m.yaml:7:",
        "is 99 %, or",
        "3 FIT",
    ]


def test_the_widest_column_of_a_table_is_folded():
    cells = [["Name", "Why"], ["a", "it needs a second and a third line to say it all"]]
    assert printed(cells, 24) == [
        "Name  Why",
        "----  ------------------",
        "a     it needs a second",
        "      and a third line",
        "      to say it all",
    ]


@pytest.mark.parametrize("seed", range(40))
def test_a_table_fits_its_width_and_keeps_each_word_whole(seed):
    draw = random.Random(seed)

    def cell():
        words = (draw.choice("ab制") * draw.randint(1, 12) for _ in range(draw.randint(0, 6)))
        return " ".join(words)

    columns, width = draw.randint(1, 9), draw.randint(30, 120)
    cells = [[cell() for _ in range(columns)] for _ in range(4)]
    lines = printed(cells, width)
    assert max(map(cell_len, lines)) <= width
    words = [word for word in " ".join(lines).split() if not word.startswith("-")]
    assert sorted(words) == sorted(word for row in cells for each in row for word in each.split())


@pytest.mark.parametrize(
    ("command", "start"),
    [
        ("allocate --why * --claims --decompositions --worksheet", "Total cost: 2200"),
        ("check --credits", "Check:       FAILED"),
        ("approve", "Not approved"),
        ("metrics", "Metrics: every target is met"),
        ("analyse --fmea --likeliest", "Hazard"),
    ],
)
def test_output_starts_with_the_verdict_and_fits_100_columns(
    cli, example, monkeypatch, command, start
):
    path = edited(
        example(*STEERING), "chA.control.WrongCommand: B(D)", "chA.control.WrongCommand: A"
    )
    monkeypatch.chdir(path.parent)
    name, *options = command.split()
    text = cli(name, path.name, *options, columns=100).out
    assert text.startswith(start)
    assert max(map(len, text.splitlines())) <= 100


def test_a_long_allocation_that_is_stored_shows_only_its_changes(cli, example):
    path = edited(example(*STEERING), "rack.Jam: D", "rack.Jam: B")
    _, changes, rest = cli("allocate", path).out.split("\n\n", 2)
    assert changes.splitlines()[-1].split() == ["rack.Jam", "B", "D"]
    assert rest.startswith("--all-levels lists all 64 levels.")
    assert "WrongVote" not in rest
    assert "WrongVote" in cli("allocate", path, "--all-levels").out


@pytest.mark.parametrize("is_terminal", [False, True])
def test_a_warning_is_folded_only_on_a_terminal(cli, example, monkeypatch, is_terminal):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    lines = (
        cli("allocate", example("brake-system"), columns=100)
        .err.partition("warning: ")[2]
        .splitlines()
    )
    assert (len(lines) > 1) == is_terminal


def test_text_that_is_for_copying_is_not_folded(cli, example):
    path = example("battery", "battery.yaml")
    other = path.with_name("other.yaml")
    other.write_text(path.read_text().replace("Welded: 5 FIT", "Welded: 15 FIT"))
    commands = [["schema"], ["diff", path, other, "--markdown"]]
    for each in commands:
        assert cli(*each, columns=30).out == cli(*each).out


def test_evidence_may_quote_a_branch_as_the_worksheet_folds_it(cli, example):
    path = example(*STEERING)
    branch = '"chA.pmic.Overvoltage OR chB.pmic.Overvoltage"'
    edited(path.with_name("asilkit.toml"), branch, f'""{branch}""'.replace(" OR ", " OR\n      "))
    assert cli("check", path).code == 0
