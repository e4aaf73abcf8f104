"""Run a Java program against Eclipse EMF, as Debian packages it."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

JARS = [
    Path(f"/usr/share/java/eclipse-emf-{name}.jar") for name in ("common", "ecore", "ecore-xmi")
]


def run_java(source, *arguments):
    """The lines that a single-file program beside this module prints."""
    if not (shutil.which("javac") and all(jar.exists() for jar in JARS)):
        pytest.skip("needs a JDK and Debian's libeclipse-emf-ecore-xmi-java")
    command = [
        "java",
        "-cp",
        os.pathsep.join(map(str, JARS)),
        Path(__file__).with_name(source),
        *arguments,
    ]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stderr
    return result.stdout.splitlines()
