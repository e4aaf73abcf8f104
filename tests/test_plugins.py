"""The example package of docs/reference/plugins.md, found through its entry points."""

import json
import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

PAGE = (Path(__file__).parent.parent / "docs/reference/plugins.md").read_text(encoding="utf-8")


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", PAGE, re.DOTALL)


@pytest.fixture
def with_package(tmp_path):
    (tmp_path / "steering.xml").write_text(blocks("xml")[0])
    return installed(0, tmp_path)


def installed(example, tmp_path):
    """Lay the package out as an installer would, and run asilkit in a process that sees it."""
    site = tmp_path / "site"
    project = tomllib.loads(blocks("toml")[example])["project"]
    module = project["name"].replace("-", "_")
    info = site / f"{module}-1.0.dist-info"
    info.mkdir(parents=True)
    (info / "METADATA").write_text(f"Name: {project['name']}\nVersion: {project['version']}\n")
    (info / "entry_points.txt").write_text(
        "".join(
            f"[{group}]\n" + "".join(f"{name} = {target}\n" for name, target in entries.items())
            for group, entries in project["entry-points"].items()
        )
    )
    (site / f"{module}.py").write_text(blocks("python")[example])

    def run(*arguments):
        return subprocess.run(
            [sys.executable, "-m", "asilkit", *arguments],
            cwd=tmp_path,
            env=os.environ | {"PYTHONPATH": str(site)},
            capture_output=True,
            text=True,
        )

    return run


def test_the_documented_command_uses_the_importer_the_solver_and_the_exporter(
    with_package, tmp_path
):
    command, written = blocks("text")
    result = with_package(*command.split()[1:])
    assert result.returncode == 0, result.stderr
    assert (tmp_path / "steering.levels").read_text() == written
    assert "a level list holds no architecture" in result.stderr


def test_a_comparison_includes_the_solvers_of_other_packages(with_package):
    result = with_package("compare", "steering.xml", "--runs", "1", "--json")
    costs = {each["solver"]: each["best_cost"] for each in json.loads(result.stdout)["solvers"]}
    assert (costs["exact"], costs["inherit"]) == (20 + 20 + 10, 50 + 50 + 10)


def test_a_package_adds_a_text_format_with_settings_and_a_side_file(tmp_path):
    run, model = installed(1, tmp_path), tmp_path / "steering.txt"
    model.write_text("# hazards\nSelfSteering: motor AND monitor\n")
    assert run("allocate", model, "--write").returncode == 0
    assert model.with_suffix(".levels").read_text() == "# levels\nmonitor = B\nmotor = B"
    assert run("check", model, "--strict").returncode == 0
    model.write_text("# hazards\nSelfSteering: motor\n")
    assert run("check", model).returncode == 1
    (tmp_path / "asilkit.toml").write_text('[hazard-text]\nlevel = "B"')
    assert run("check", model).returncode == 0
