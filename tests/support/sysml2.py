"""SysML v2 text for tests, and the reference implementation to check written text with."""

import os
import subprocess
from pathlib import Path

import pytest

import asilkit

PORTS = "port def Out { out item x; } port def Both { in item a; out item b; }\n"
_SPELLINGS = {
    "out": ["port {} : Out;", "out port {};", "port {} {{ port inner : Out; }}"],
    "in": ["port {} : ~Out;", "in port {};", "port {} {{ in item x; }}"],
    "inout": ["port {} : Both;", "port {};", "port {} : ~Both;"],
}
_CONNECTORS = ["connect {} to {};", "bind {} = {};", "connection {{ end ::> {}; end ::> {}; }}"]


def needs_sysml():
    pytest.importorskip("sysml", reason="the extra `sysml` is not installed")


def sysml2(system):
    """Each definition inherits its ports and parts, and redefines every second part."""
    needs_sysml()
    lines = [PORTS]
    for number, block in enumerate(system.types()):
        ports = (
            _SPELLINGS[direction][(number + n) % 3].format(name)
            for n, (name, direction) in enumerate(block.ports.items())
        )
        parts = (f"part {name} : {each.name};" for name, each in block.parts.items())
        redefined = (f"part :>> {name};" for name in list(block.parts)[::2])
        links = [_CONNECTORS[n % 3].format(*ends) for n, ends in enumerate(block.connectors)]
        lines += [f"part def {block.name}Base {{", *ports, *parts, *links[::2], "}"]
        lines += [f"part def {block.name} :> {block.name}Base {{", *redefined, *links[1::2], "}"]
    if system.hardware:
        lines.append(f"part system : {system.root.name};")
        lines += (f"part {name} : {each.name};" for name, each in system.hardware.parts.items())
        lines += (_CONNECTORS[0].format(*ends) for ends in system.hardware.connectors)
        lines += (f"allocate system.{guest} to {host};" for guest, host in system.hosts)
    return "\n".join(lines) + "\n"


def overlay(folder, text, cause="z", more="", root="top"):
    """Write a model, which may use the port definitions, and an overlay with one hazard."""
    needs_sysml()
    (folder / "model.sysml").write_text(PORTS + text, encoding="utf-8")
    path = folder / "model.safety.yaml"
    path.write_text(
        f"asilkit: 1\narchitecture: {{file: model.sysml, root: {root}{more}}}\nhazards:\n  H:\n    asil: D\n    cause: ANY({cause})\n",
        encoding="utf-8",
    )
    return path


def raised(path):
    """The parts with level D, and the codes of the notices that are no remarks."""
    allocation = asilkit.allocate(asilkit.load(path))
    names = (name for name, level in allocation.levels.items() if level is asilkit.Asil.D)
    codes = {str(each.code) for each in allocation.warnings if str(each.kind) != "remark"}
    return {each.removesuffix(".Fault") for each in names if each.endswith(".Fault")}, codes


def reference_implementation():
    """A function that gives its errors for the last of each list of files, or "" if it has none."""
    prefix = Path(os.environ.get("ASILKIT_SYSML_KERNEL") or os.environ.get("CONDA_PREFIX") or "-")
    kernel = prefix / "share/jupyter/kernels/sysml"
    jar, java = next(kernel.glob("*.jar"), None), prefix / "bin/java"
    if not (jar and java.exists()):
        pytest.skip("ASILKIT_SYSML_KERNEL names no conda environment with jupyter-sysml-kernel")
    program = Path(__file__).with_name("SysmlValidate.java")

    def errors(cases):
        arguments = [os.pathsep.join(map(str, each)) for each in cases]
        command = [java, "-cp", jar, program, kernel / "sysml.library", *arguments]
        done = subprocess.run(command, capture_output=True, text=True, check=True, timeout=600)
        return [each.strip() for each in done.stdout.split("VERDICT")[1:]]

    return errors
