"""The pages of `--help`."""

import re

import pytest

from asilkit.cli import help_pages
from asilkit.cli.app import COMMANDS


def sections(page):
    """The commands or long options under each heading."""
    found = re.findall(r"^(\w[\w ]*):\n((?:  .*\n)+)", page, re.M)
    return {heading: re.findall(r"^  (?:-\w, )?([\w-]+)", rows, re.M) for heading, rows in found}


def options(cli, command):
    listed = sections(cli(command, "--help").out)
    return [each for names in listed.values() for each in names if each.startswith("--")]


def test_the_commands_are_grouped_by_when_they_are_used(cli):
    listed = sections(cli("--help").out)
    assert listed.pop("Options") == ["--version", "--help"]
    assert next(iter(listed)) == "Starting"
    assert listed["Reviewing and guarding"] == ["check", "diff", "approve", "report"]
    assert sorted(each for names in listed.values() for each in names) == sorted(COMMANDS)


def test_the_usual_options_come_first_and_the_general_ones_last(cli):
    listed = sections(cli("allocate", "--help").out)
    _, usual, *_, last = listed.values()
    assert "--write" in usual
    assert len(usual) <= 8
    assert "--seed" in listed["Solvers"]
    assert "--debug" in last


def test_each_option_under_a_heading_exists(cli):
    known = {each for command in COMMANDS for each in options(cli, command)}
    for headings in (help_pages._SECTIONS, *help_pages._OWN_SECTIONS.values()):
        assert set(" ".join(headings.values()).split()) <= known


@pytest.mark.parametrize("heading", ["Costs and fixed levels", "Further demands", "Limits"])
def test_approve_has_the_options_that_decide_a_check(cli, heading):
    check, approve = (sections(cli(each, "--help").out) for each in ("check", "approve"))
    assert approve[heading] == check[heading]
