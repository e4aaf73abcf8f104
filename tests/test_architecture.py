import ast
import functools
import re
import subprocess
import sys
import tomllib
from collections import Counter
from pathlib import Path

import networkx as nx
import pytest

import asilkit

ROOT = Path(__file__).parent.parent
BASE = {"metamodel", "files", "documents", "reliability"}
MAY_IMPORT = {
    "metamodel": set(),
    "files": {"metamodel"},
    "reliability": {"metamodel"},
    "documents": {"metamodel", "files", "reliability"},
    "importers": BASE,
    "analysis": BASE,
    "allocation": BASE | {"analysis"},
    "exporters": BASE | {"importers", "analysis", "allocation"},
    "cli": BASE | {"importers", "analysis", "allocation", "exporters", "examples"},
}
FORMATS = {path.parent.name for path in (ROOT / "importers").glob("*/__init__.py")} - {
    "architecture"
}
FORMAT_NAMES = re.compile(
    r"hip-?hops|hipx|east[-_]adl|eaxml|papyrus|open[-_]psa|opsa|\bxmi\b|\byaml\b|cecilia",
    re.IGNORECASE,
)
SOURCES = sorted(path for layer in MAY_IMPORT for path in (ROOT / layer).rglob("*.py"))


@functools.cache
def tree_of(path):
    return ast.parse(path.read_text(encoding="utf-8"))


def format_of(path):
    layer, folder, *_ = path.relative_to(ROOT).parts
    return folder if layer in ("importers", "exporters") and folder in FORMATS else None


def names_imported_by(path):
    """The full dotted path of each name that a module imports from asilkit, as a tuple."""
    package = path.relative_to(ROOT).parent.parts
    for node in ast.walk(tree_of(path)):
        if isinstance(node, ast.ImportFrom) and node.level:
            module = (
                *package[: len(package) + 1 - node.level],
                *filter(None, (node.module or "").split(".")),
            )
            yield from ((*module, each.name) for each in node.names)


def layers_imported_by(path):
    package = path.relative_to(ROOT).parent.parts
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level > len(package):
            yield from (
                [node.module.split(".")[0]] if node.module else (name.name for name in node.names)
            )
        elif isinstance(node, ast.Import | ast.ImportFrom):
            names = (
                [node.module or ""]
                if isinstance(node, ast.ImportFrom)
                else [each.name for each in node.names]
            )
            yield from (name for name in names if name.startswith("asilkit"))


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_a_layer_imports_only_the_layers_below_it(layer):
    imported = {name for path in (ROOT / layer).rglob("*.py") for name in layers_imported_by(path)}
    assert imported <= MAY_IMPORT[layer] | {layer}
    assert imported or layer == "metamodel"


@functools.cache
def imports_between_modules():
    """Also those within functions and for type checkers, which only hide a circle."""
    modules = {path.relative_to(ROOT).with_suffix("").parts: path for path in SOURCES}
    graph = nx.DiGraph()
    for module, path in modules.items():
        for name in names_imported_by(path):
            targets = (name, name[:-1], (*name[:-1], "__init__"))
            graph.add_edges_from((module, each) for each in targets if each in modules)
    return graph


def circles_in(graph):
    return [each for each in nx.strongly_connected_components(graph) if len(each) > 1]


def test_no_modules_import_each_other_in_a_circle():
    graph = imports_between_modules()
    assert graph.number_of_edges() > len(SOURCES)
    assert circles_in(graph) == []


def test_no_folders_import_each_other_in_a_circle():
    folders = nx.DiGraph((user[:-1], used[:-1]) for user, used in imports_between_modules().edges)
    assert ("allocation", "asil", "argument") in folders
    assert circles_in(folders) == []


@pytest.mark.parametrize(
    ("package", "may_import"),
    [
        ("analysis/resources", ""),
        ("analysis/trees", "resources"),
        ("analysis/synthesis", "resources trees"),
        ("analysis/diagrams", "resources trees"),
        ("analysis/quantities", "resources trees diagrams"),
        ("allocation/asil/problem", ""),
        ("allocation/asil/verification", "problem"),
        ("allocation/asil/exact", "problem"),
        ("allocation/asil/published", "problem"),
        ("allocation/asil/argument", "problem verification exact"),
        ("allocation/asil/credits", "problem argument"),
        ("allocation/versions/front", ""),
    ],
)
def test_a_subpackage_imports_only_the_siblings_below_it(package, may_import):
    *parent, name = own = tuple(package.split("/"))
    used = {
        target[len(parent)]
        for user, target in imports_between_modules().edges
        if user[: len(own)] == own and list(target[: len(parent)]) == parent
    }
    assert (ROOT / package / "__init__.py").is_file()
    assert used <= {name, *may_import.split()}


def test_the_tests_mirror_the_source():
    folders = {path.parent.relative_to(ROOT / "tests") for path in ROOT.glob("tests/**/test_*.py")}
    assert [each for each in folders if not (ROOT / each).is_dir()] == []


def test_only_a_log_makes_notices():
    makers = {
        path.name
        for path in SOURCES
        for node in ast.walk(tree_of(path))
        if isinstance(node, ast.Call) and ast.unparse(node.func) in ("Notice", "Notice.about")
    }
    assert makers == {"notices.py"}


def test_every_package_is_listed_for_the_wheel():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"]
    found = {
        ".".join(("asilkit", *path.relative_to(ROOT).parent.parts))
        for layer in MAY_IMPORT
        for path in (ROOT / layer).rglob("__init__.py")
    }
    assert found <= set(listed)


def test_the_public_names_are_those_that_type_checkers_see():
    tree = ast.parse((ROOT / "api/__init__.py").read_text())
    imports = [node for node in ast.walk(tree) if isinstance(node, ast.ImportFrom) and node.level]
    assert sorted(name.name for node in imports for name in node.names) == asilkit.__all__
    assert all(getattr(asilkit, name).__name__ == name for name in asilkit.__all__)


def test_a_command_loads_no_library_that_it_does_not_need(example):
    script = (
        "import atexit, sys; atexit.register(lambda: print(*sys.modules)); import asilkit.__main__"
    )
    command = [sys.executable, "-c", script, "analyse", example("five-failure-modes")]
    loaded = set(subprocess.run(command, capture_output=True, text=True, check=True).stdout.split())
    assert "oxidd" in loaded
    heavy = "deap highspy jinja2 matplotlib numpy openpyxl pydantic pysat ruamel.yaml"
    assert not loaded.intersection(heavy.split())


def test_generic_code_names_no_format():
    """Hints and comments may give one as an example, but no name, import or compared text may."""
    found = []
    for path in (each for each in SOURCES if not format_of(each)):
        for node in ast.walk(tree_of(path)):
            words = [
                getattr(node, field, None) for field in ("id", "attr", "name", "arg", "module")
            ]
            if isinstance(node, ast.Constant) and " " not in str(node.value):
                words.append(str(node.value))
            found += [(path.name, each) for each in words if FORMAT_NAMES.search(str(each))]
        found += [
            (path.name, name)
            for name in names_imported_by(path)
            if name[1] in FORMATS and name[0].endswith("porters")
        ]
    # The default of a public field since release 1.0, and the OMG's syntax, which UML tools share.
    assert set(found) == {("document.py", "xmi"), ("uml.py", "XMI")}


def test_an_exporter_uses_only_its_own_formats_vocabulary_from_the_importers():
    used = {
        (format_of(path), *name[1:3])
        for path in (ROOT / "exporters").rglob("*.py")
        for name in names_imported_by(path)
        if name[0] == "importers"
    }
    assert used
    assert used <= {(each, each, "vocabulary") for each in FORMATS}


def test_no_format_uses_another():
    crossings = [
        (path, name)
        for path in filter(format_of, SOURCES)
        for name in names_imported_by(path)
        if name[0].endswith("porters") and name[1] in FORMATS - {format_of(path)}
    ]
    assert crossings == []


def test_exporters_only_write():
    """`Export` alone may ask for the trees or cut sets that a writer then gets from it."""
    work = {"analyse", "synthesise", "allocate", "check", "select", "compare", "report"}
    callers = {
        path.name
        for path in (ROOT / "exporters").rglob("*.py")
        for name in names_imported_by(path)
        if name[0] in ("analysis", "allocation") and name[-1] in work
    }
    assert callers == {"exporter.py"}


def test_no_two_classes_share_a_name():
    classes = (
        node for path in SOURCES for node in tree_of(path).body if isinstance(node, ast.ClassDef)
    )
    uses = Counter(node.name for node in classes)
    assert [name for name, count in uses.items() if count > 1] == []
