"""List the public surface of the installed asilkit, one line for each thing that a program can use.

At a release, run `python tools/record_public_api.py > tests/api/released-VERSION.txt`. A test then
holds every later version to that list.
"""

import contextlib
import dataclasses
import enum
import importlib
import inspect
import io
import json
import pkgutil
import re
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import asilkit
from asilkit.cli.app import COMMANDS, main
from asilkit.metamodel import safety

EXAMPLES = Path(__file__).parent.parent / "examples"
MODEL = "five-failure-modes/five-failure-modes.xml"
LINE = "brake-variants/brake-variants.yaml"
RUNS = [
    f"analyse {MODEL} --fmea",
    f"analyse {MODEL} --importance",
    f"allocate {MODEL} --alternatives 2 --why * --claims -o levels.xmi",
    f"allocate {MODEL} --decompositions --worksheet --price-claims --per component",
    f"allocate {MODEL} --fix *=QM",
    "check levels.xmi --no-single-point A+",
    "check levels.xmi --fix *=QM",
    "report levels.xmi -o report.dot --hazard {hazard}",
    f"compare {MODEL} --runs 1 --solver exact",
    f"convert {MODEL} -o converted.eaxml",
    "metrics shut-off/shut-off.yaml",
    "check steer-by-wire/steer-by-wire.yaml --credits",
    "approve steer-by-wire/steer-by-wire.yaml",
    f"diff {MODEL} airbag/airbag.yaml",
    "explain power-steering/power-steering.safety.yaml mcu",
    "explain power-steering/power-steering.safety.yaml",
    "report levels.xmi -o report.html",
    "report shut-off/shut-off.yaml --component {supplier} -o supplier.html",
    f"allocate {LINE} --write",
    f"check {LINE}",
    f"analyse {LINE}",
    f"metrics {LINE}",
    "select modified-dual/modified-dual.csv",
    "select second-channel/second-channel.xml",
    "analyse missing.xml",
]
INTERNAL = {
    "architecture",
    "diagram",
    "family",
    "trees",
    "graph",
    "logic",
    "native",
    "snapshot",
    "east_adl",
    "imposed",
}
"""Members that stay, though what they hold is documented as internal."""
MACHINERY = {
    *("narrowing", "narrowings", "doubtful", "granted", "joint", "paid_items", "products"),
    *("shared_origins", "cost_by_name", "certain_events", "bereft", "condition_events", "given"),
    *("modes_of", "owners_of", "possible_causes", "protections", "protection", "renumbered"),
    *("comments", "expected", "included", "models", "names_in_line", "on_disk"),
    *("overlaid", "read_alone", "reload", "reviewed", "said_to_act_alone", "settings_folder"),
    *("final_presence", "rest_of_long_sets", "nodes_left", "spend", "values_in_file", "narrowed"),
    *("pairs_with", "across", "node", "loosened_at", "duties", "definition"),
    *("first_overlay", "overlay_of", "overlay_suffix", "without_included", "is_edited", "further"),
}
"""Members that only asilkit's own modules use. They are not promised, and nor is what they hold."""
BUILT_BY_PROGRAMS = {
    *("Bounds", "Document", "Exporter", "Importer", "Limits", "Location"),
    *("Notice", "Nsga2Settings", "SideFile", "Solution"),
}
"""The classes whose constructors are public. Only asilkit makes results."""
HANDED_TO_PLUG_INS = ("AllocationProblem", "Export", "SolverOptions", "XmlFile")


def public_surface() -> list[str]:
    return sorted({*python_names(), *options(), *json_keys()})


def python_names() -> Iterator[str]:
    """The exported names and the model's classes, and then the classes that those hand out."""
    exported = {name: getattr(asilkit, name) for name in asilkit.__all__}
    yield from (f"name asilkit.{name}" for name in exported)
    for name, model_class in safety.CLASSES.items():
        own = model_class.eClass.eAllStructuralFeatures()
        yield from (f"feature {name}.{each.name}" for each in own)
    classes = _classes_by_name()
    enumerations = {name: each for name, each in vars(safety).items() if _is_enumeration(each)}
    handed = {name: classes[name] for name in HANDED_TO_PLUG_INS}
    pending = list((exported | enumerations | handed).items())
    seen = {*exported, *enumerations, *handed, *safety.CLASSES}
    for name, value in pending:
        members = _members(value) if inspect.isclass(value) else {}
        yield from (f"member {name}.{member}" for member in members)
        if name in exported and (inspect.isfunction(value) or name in BUILT_BY_PROGRAMS):
            yield from _parameters(name, value)
        for member, meaning in members.items():
            yield from (
                _parameters(f"{name}.{member}", meaning) if inspect.isfunction(meaning) else ()
            )
        types = [_type_of(each) for member, each in members.items() if member not in INTERNAL]
        for word in re.findall(r"\w+", " ".join(types)):
            if word in classes and word not in seen and not word.startswith("_"):
                seen.add(word)
                pending.append((word, vars(sys.modules[value.__module__]).get(word, classes[word])))


def options() -> Iterator[str]:
    for command in COMMANDS:
        listed = re.findall(r"(?m)^\W{0,8}?(--[\w-]+)(?:\s+(-\w)\b)?", _run([command, "--help"]))
        yield from (f"option {command} {each}" for names in listed for each in names if each)


def json_keys() -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        shutil.copytree(EXAMPLES, ".", dirs_exist_ok=True)
        hazard = asilkit.load(MODEL).model.hazards[0].name
        supplier = (
            asilkit.load("shut-off/shut-off.yaml")
            .model.system.implementations[0]
            .components[0]
            .name
        )
        for line in RUNS:
            arguments = [each.format(hazard=hazard, supplier=supplier) for each in line.split()]
            if arguments[0] in COMMANDS and (output := _run([*arguments, "--json"])):
                result = json.loads(output)
                if "error" not in result or "missing.xml" in arguments:  # Or else it is too new.
                    yield from _keys(result, f"json {arguments[0]} ")


def _run(arguments: list[str]) -> str:
    output = io.StringIO()
    with (
        contextlib.redirect_stdout(output),
        contextlib.redirect_stderr(io.StringIO()),
        contextlib.suppress(SystemExit),
    ):
        main(arguments)
    return output.getvalue()


def _keys(value: Any, path: str) -> Iterator[str]:
    """Keys that are not in lower case are names from the model, and stand as a star."""
    if isinstance(value, list):
        yield from (key for each in value for key in _keys(each, path))
    elif isinstance(value, dict):
        for key, each in value.items():
            step = key if re.fullmatch(r"[a-z_]+", key) else "*"
            yield path + step
            yield from _keys(each, f"{path}{step}.")


def _classes_by_name() -> dict[str, type]:
    for layer in ("allocation", "analysis"):  # Results import some of what they carry on first use.
        package = importlib.import_module(f"asilkit.{layer}")
        for found in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            importlib.import_module(found.name)
    modules = [each for name, each in sys.modules.items() if name.startswith("asilkit.")]
    return {
        name: each
        for module in modules
        for name, each in vars(module).items()
        if inspect.isclass(each) and each.__module__ == module.__name__
    }


def _is_enumeration(value: object) -> bool:
    return inspect.isclass(value) and issubclass(value, enum.Enum)


def _members(owner: type) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for base in reversed(owner.__mro__):
        if base.__module__.startswith("asilkit"):
            found |= vars(base) | inspect.get_annotations(base)
    if owner.__name__ == "Settings":  # The table of each format is added when settings are read.
        found |= dict.fromkeys(
            vars(asilkit.load(EXAMPLES / MODEL).settings).keys() - found.keys(), ""
        )
    return {name: each for name, each in found.items() if name[0] != "_" and name not in MACHINERY}


def _type_of(member: Any) -> str:
    function = getattr(member, "fget", None) or getattr(member, "func", member)
    is_function = inspect.isfunction(function)
    return str(inspect.get_annotations(function).get("return") if is_function else member)


def _parameters(name: str, function: Callable[..., Any]) -> Iterator[str]:
    """One that can be given by position must keep that position."""
    if not (inspect.isfunction(function) or dataclasses.is_dataclass(function)):
        return
    for position, each in enumerate(inspect.signature(function).parameters.values()):
        if each.name in MACHINERY and not inspect.isfunction(function):
            continue
        yield f"parameter {name}({each.name})"
        if each.kind is each.POSITIONAL_OR_KEYWORD:
            yield f"parameter {name}({each.name}) at {position}"


if __name__ == "__main__":
    print(*public_surface(), sep="\n")
