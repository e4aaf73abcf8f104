import ast
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import asilkit

ROOT = Path(__file__).parent.parent
MAY_IMPORT = {
    "metamodel": set(),
    "importers": {"metamodel"},
    "analysis": {"metamodel"},
    "allocation": {"metamodel", "analysis"},
    "exporters": {"metamodel", "importers", "analysis", "allocation"},
    "cli": {"metamodel", "importers", "analysis", "allocation", "exporters"},
}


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
    assert not loaded & {"deap", "highspy", "jinja2", "matplotlib", "openpyxl", "pydantic"}
