"""Write a folder of proof files, with a text on how to confirm them."""

import re
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path

from ...allocation.asil.check import CheckResult
from ...allocation.asil.verification.validity import shortfalls
from ...files.atomic import FileChange, write_together
from ...files.source import StrPath
from ...metamodel.diagnostics import InputError, Location, OutputError
from .dimacs import dimacs
from .lp import integer_programme
from .text import one_line

_OPTIMUM, _GUIDE = "optimum.lp", "README.txt"
_MARK = "Written by asilkit check --proof."
_COMMENT = {".cnf": "c ", ".lp": "\\ ", ".txt": ""}
_LISTED = re.compile(r"^    ([\w.\-]+\.cnf) \(hazard ", re.MULTILINE)
"""Matches the file name of a formula in the guide's list."""
_LONGEST_STEM = 50
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)
"""Matches the file names that Windows reserves for devices."""


def save_proof(result: CheckResult, folder: StrPath) -> list[Path]:
    """Write the evidence of `check(..., proof=True)` into a folder, and return the files.

    An earlier proof there is replaced whole, so that none of it can pass for today's. No other file
    is touched, and a failure leaves the earlier proof as it was.
    """
    write_together(changes := proof_changes(result, Path(folder)))
    return [each.path for each in changes if each.data is not None]


def proof_changes(result: CheckResult, folder: Path) -> list[FileChange]:
    """The files to write, and those of an earlier proof to delete. The folder is made."""
    if (proof := result.proof) is None:
        raise InputError("this check has no proof", hint="Ask for one with check(..., proof=True).")
    names = _file_names(proof.formulas)
    texts = {
        names[each.hazard]: dimacs(result, each, proof.formulas[each.hazard])
        for each in result.problem.requirements
    }
    if proof.forcing is not None:
        texts[_OPTIMUM] = integer_programme(result.problem, proof.forcing)
    texts[_GUIDE] = _guide(result, names, has_optimum=_OPTIMUM in texts)
    earlier = _earlier_proof(folder, texts)
    changes = [
        FileChange(folder / name, None, earlier[name]) for name in earlier if name not in texts
    ]
    for name, lines in texts.items():
        text = "\n".join((_COMMENT[Path(name).suffix] + _MARK, *lines, ""))
        data = text.encode(errors="backslashreplace")
        changes.append(FileChange(folder / name, data, earlier.get(name)))
    return changes


def _file_names(hazards: Iterable[str]) -> dict[str, str]:
    """A file name for each hazard, valid on every file system and distinct even if case is ignored."""
    names, taken = {}, set()
    for hazard in hazards:
        stem = re.sub(r"[^\w.\-]+|^[.\-]", "_", hazard)[:_LONGEST_STEM]
        stem = f"_{stem}" if _DEVICE.match(stem) else stem
        name, number = f"{stem}.cnf", 1
        while name.casefold() in taken:
            name = f"{stem}-{(number := number + 1)}.cnf"
        taken.add(name.casefold())
        names[hazard] = name
    return names


def _earlier_proof(folder: Path, wanted: Collection[str]) -> dict[str, bytes]:
    """The content of an earlier proof's files, by name. A user's copies of them are left out."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        if _is_proof_file(guide := folder / _GUIDE):
            listed = _LISTED.findall(guide.read_text("utf-8", "replace"))
        else:
            listed = [each.name for each in folder.glob("*.cnf")]
        names = sorted({*wanted, *listed, _OPTIMUM})
        for path in (folder / name for name in wanted):
            if path.exists() and not _is_proof_file(path):
                raise OutputError(
                    "this file is not part of an earlier proof, so it was not replaced",
                    Location(str(path)),
                    hint="Give the proof a folder of its own.",
                )
        return {
            name: (folder / name).read_bytes() for name in names if _is_proof_file(folder / name)
        }
    except OSError as error:
        raise OutputError(
            f"the proof cannot be written: {error.strerror or error}", Location(str(folder))
        ) from error


def _is_proof_file(path: Path) -> bool:
    if path.suffix not in _COMMENT or not path.is_file():
        return False
    mark = (_COMMENT[path.suffix] + _MARK).encode()
    with path.open("rb") as file:
        return file.read(len(mark)) == mark


def _guide(result: CheckResult, names: dict[str, str], *, has_optimum: bool) -> Iterator[str]:
    levels = [int(result.levels[name]) for name in result.problem.names]
    failing = {each.requirement.hazard for each in shortfalls(result.problem, levels, 1)}
    yield f"""
These files let other programs confirm what asilkit found for {one_line(result.analysis.model.name)}.
They rest on asilkit's reading of the model and settings, and on its synthesis of the fault trees.
The check {result.verdict}.
Its notices, the engineer's bounds and its other demands are not covered by the .cnf files.

THE LEVELS

Each .cnf file asks whether failure modes can cause its hazard while their levels add up to too little.
UNSATISFIABLE confirms the levels. SATISFIABLE refutes them, and the true variables name the failure modes.

    cadical FILE.cnf              exits with 20 if unsatisfiable, and with 10 if satisfiable
    cadical FILE.cnf FILE.drat    also writes a proof, which a checker such as drat-trim can confirm

asilkit expects:
"""
    for hazard, name in names.items():
        expected = "SATISFIABLE" if hazard in failing else "UNSATISFIABLE"
        if hazard not in failing and not result.complete:
            expected = "unknown, since longer cut sets were left out"
        yield f"    {name} (hazard {one_line(hazard)}): {expected}"
    yield "\nTHE OPTIMUM\n"
    if not has_optimum:
        yield f"There is no {_OPTIMUM}, since no optimum was proven for it."
        return
    yield f"""\
{_OPTIMUM} holds the costs, the constraints and some of the cut sets. Every valid allocation meets these,
so none costs less than its minimum. asilkit expects a minimum of {result.optimum}. The levels that were checked cost {result.cost}.

    glpsol --lp {_OPTIMUM} -o solution.txt
    cbc {_OPTIMUM} solve"""
