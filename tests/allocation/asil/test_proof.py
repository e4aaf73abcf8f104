"""`check --proof`: outside solvers must find in its files what brute force finds in the model."""

import re
import shutil
import subprocess

import pytest

import asilkit
from asilkit.allocation.asil import proof
from tests.support.hiphops import one_component
from tests.support.random_problems import random_problem, store_random_levels
from tests.support.searches import model_of

SATISFIABLE, UNSATISFIABLE = 10, 20
PAIR = one_component("a OR (b AND c)", list("abc"))


def run(tool, package, *arguments):
    if not shutil.which(tool):
        pytest.skip(f"needs {tool}, Debian's package {package}")
    return subprocess.run([tool, *arguments], capture_output=True, text=True, timeout=300)


def cadical(path):
    return run("cadical", "cadical", "--strict", "-q", path).returncode


def glpsol(path):
    run("glpsol", "glpk-utils", "--lp", path, "-o", solution := path.with_suffix(".out"))
    return float(re.search(r"INTEGER OPTIMAL\s+Objective:\s+cost = (\S+)", solution.read_text())[1])


def cbc(path):
    text = run("cbc", "coinor-cbc", path, "solve").stdout
    return float(re.search(r"Optimal solution found\s+Objective value:\s*(\S+)", text)[1])


@pytest.mark.parametrize(
    "seed", [*range(50), *(pytest.param(each, marks=pytest.mark.sweep) for each in range(50, 400))]
)
def test_outside_solvers_agree_with_brute_force(load, request, tmp_path, seed):
    if seed % 3 == 0:
        request.getfixturevalue("without_cut_sets")
    model, settings, brute = random_problem(seed, awkward=True)
    document, folder = load(model.text(), settings), tmp_path / "proof"
    stored = store_random_levels(document, seed)
    asilkit.save_proof(asilkit.check(document, proof=True), folder)
    failing = {
        hazard
        for hazard, level, cut_set in brute.requirements
        if brute.achieved(cut_set, stored) < level
    }
    for hazard in model.hazards:
        expected = SATISFIABLE if hazard in failing else UNSATISFIABLE
        assert cadical(folder / f"{hazard}.cnf") == expected
    if (optimum := brute.optima()[0]) is None:
        assert not (folder / "optimum.lp").exists()
    else:
        assert glpsol(folder / "optimum.lp") == pytest.approx(optimum)


@pytest.mark.parametrize("solver", [glpsol, cbc])
def test_the_brake_system_is_confirmed(cli, example, tmp_path, solver):
    path, folder = example("brake-system"), tmp_path / "new" / "proof"
    cli("allocate", path, "--write")
    outcome = cli("check", path, "--proof", folder, "--json")
    assert outcome.code == 0
    assert sorted(outcome.json["written"]) == sorted(map(str, folder.iterdir()))
    assert [cadical(each) for each in folder.glob("*.cnf")] == [UNSATISFIABLE] * 6
    assert "a minimum of 830" in (folder / "README.txt").read_text()
    assert solver(folder / "optimum.lp") == 830


def test_a_failed_check_has_a_proof_that_names_what_falls_short(cli, write, tmp_path):
    path = write(PAIR)
    cli("allocate", path, "--write")
    write(PAIR.replace("b AND c", "b"))
    assert cli("check", path, "--proof", tmp_path / "proof").code == 1
    assert "H.cnf (hazard H): SATISFIABLE" in (tmp_path / "proof/README.txt").read_text()
    assert "c 2 C.b, at B\n" in (tmp_path / "proof/H.cnf").read_text()
    assert "v -1 2 " in run("cadical", "cadical", "-q", tmp_path / "proof/H.cnf").stdout


def test_an_earlier_proof_is_replaced_whole_and_no_other_file_is_touched(cli, write, tmp_path):
    path, folder = write(model_of("ab", Old=(4, "a AND b"))), tmp_path / "proof"
    cli("allocate", path, "--write")
    cli("check", path, "--proof", folder)
    (folder / "mine.cnf").write_text("p cnf 0 0\n")
    write(model_of("ab", New=(4, "a AND b")))
    cli("check", path, "--proof", folder, "--fix", "C.*=A")
    assert {each.name for each in folder.iterdir()} == {"New.cnf", "README.txt", "mine.cnf"}
    (folder / "README.txt").write_text("My notes")
    outcome = cli("check", path, "--proof", folder)
    assert (outcome.code, (folder / "README.txt").read_text()) == (2, "My notes")
    assert cli("check", path, "--proof", path).code == 2


def test_any_names_give_distinct_files_inside_the_folder(load, tmp_path):
    document = load(model_of("ab", **{f"H{index}": (4, "a AND b") for index in range(5)}))
    names = ["../up", "Same", "same", "NUL", "two\nlines"]
    for hazard, name in zip(document.model.hazards, names, strict=True):
        hazard.name = name
    asilkit.allocate(document)
    *formulas, optimum, _ = asilkit.save_proof(asilkit.check(document, proof=True), tmp_path / "p")
    expected = ["_._up", "Same", "same-2", "_NUL", "two_lines"]
    assert formulas == [tmp_path / "p" / f"{name}.cnf" for name in expected]
    assert set(map(cadical, formulas)) == {UNSATISFIABLE}
    assert glpsol(optimum) == 40


def test_an_optimum_of_short_cut_sets_alone_is_not_offered(load):
    document = load(PAIR)
    asilkit.allocate(document)
    assert (
        asilkit.check(document, proof=True, limits=asilkit.Limits(max_order=1)).proof.forcing
        is None
    )


def test_a_row_that_causes_no_hazard_is_an_error(load, monkeypatch):
    document = load(PAIR)
    asilkit.allocate(document)
    monkeypatch.setattr(proof, "forcing_rows", lambda *_: (90, [(4, (0,)), (4, (1,))]))
    with pytest.raises(asilkit.SolverError, match=r"rests on \{C.b\}"):
        asilkit.check(document, proof=True)
