"""The file of levels beside a model is the engineer's too."""

import os
import shutil
from pathlib import Path

import pytest

import asilkit

FAULTS = Path(__file__).parent.parent / "faults/writing"
LIST = "hazard,asil,cut set\nH,D,a\nG,B,b\n"


def allocated(path, **options):
    document = asilkit.load(path, **options)
    asilkit.allocate(document)
    return document


def test_title_columns_and_comments_stay(cli, tmp_path):
    shutil.copytree(FAULTS, tmp_path, dirs_exist_ok=True)
    assert cli("allocate", tmp_path / "sets.csv", "--write", "--fix", "mcu.Bug=C").code == 0
    lines = (tmp_path / "sets.levels.csv").read_text().splitlines()
    assert lines[:4] == [
        "Agreed with suppliers, rev 7",
        "failure mode,allocated asil,owner,rationale",
        "sensor.Stuck,D,hardware team,bought part",
        "mcu.Bug,C(D),software team,see DIA 4",
    ]
    assert "# signed off 2026-05-01" in lines
    assert cli("check", tmp_path / "sets.csv").code == 0
    cli("allocate", tmp_path / "sets.csv", "--write", "--fix", "mcu.Bug=C")
    assert (tmp_path / "sets.levels.csv").read_text().splitlines() == lines


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_table_keeps_its_layout_and_encoding(write, encoding):
    old = 'Why;Allocated ASIL;Failure mode\r\n"Geprüft;\r\n2026";A;a\r\n\r\nWas sold;C;gone\r\n;C;bare'
    side = write(old.encode(encoding), "sets.levels.csv")
    asilkit.save(allocated(write(LIST, "sets.csv")))
    new = 'Why;Allocated ASIL;Failure mode\r\n"Geprüft;\r\n2026";D;a\r\n\r\nWas sold;;gone\r\n;B;b\r\n#'
    assert side.read_bytes().startswith(new.encode(encoding))


@pytest.mark.parametrize("was_there", [True, False])
def test_an_edit_during_the_run_is_not_overwritten(write, was_there):
    path = write(LIST, "sets.csv")
    if was_there:
        asilkit.save(allocated(path))
    document = allocated(path)
    side = write(edit := "failure mode,allocated asil\na,C\n", "sets.levels.csv")
    with pytest.raises(asilkit.OutputError, match="changed on disk"):
        asilkit.save(document)
    assert side.read_text() == edit


def test_the_columns_stay_when_the_levels_come_from_elsewhere(write):
    side = write("failure mode,allocated asil,owner\na,A,me\n", "sets.levels.csv")
    other = write("failure mode,allocated asil\na,D\nb,D\n", "other.csv")
    asilkit.save(asilkit.load(write(LIST, "sets.csv"), levels_from=other))
    assert side.read_text().splitlines()[1:3] == ["a,D,me", "b,D,"]


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX links")
@pytest.mark.parametrize("link", [Path.symlink_to, Path.hardlink_to])
def test_a_link_to_the_model_does_not_destroy_it(cli, write, link):
    path = write(LIST, "sets.csv")
    link(path.with_name("sets.levels.csv"), path)
    outcome = cli("allocate", path, "--write")
    assert (outcome.code, path.read_text()) == (2, LIST)
    assert "this is a link to sets.csv" in outcome.err


def test_another_table_of_that_name_is_not_replaced(cli, write):
    side = write(LIST, "sets.levels.csv")
    assert "not a CSV table of levels" in cli("allocate", write(LIST, "sets.csv"), "--write").err
    assert side.read_text() == LIST


def test_a_results_file_keeps_its_comments(example):
    path = example("five-failure-modes")
    side = asilkit.save(allocated(path)).path
    side.write_text(side.read_text().replace("<FaultTrees>", "<FaultTrees><!-- Geprüft -->"))
    for _ in range(2):
        asilkit.save(allocated(path))
        assert side.read_text().count("<!-- Geprüft -->") == 1


def test_a_model_and_its_side_file_are_written_both_or_neither(example):
    path = example("five-failure-modes")
    asilkit.save(allocated(path)).path.chmod(0o444)
    document, before = asilkit.load(path), path.read_bytes()
    document.model.hazards[0].asil = asilkit.Asil.A
    asilkit.allocate(document)
    with pytest.raises(asilkit.OutputError, match="read-only"):
        asilkit.save(document)
    assert path.read_bytes() == before
