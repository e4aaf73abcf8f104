"""Whole commands under `ulimit -v`."""

import json
import os
import subprocess
import sys

import pytest

import asilkit
from asilkit.analysis.engine import Engine
from asilkit.analysis.resources import address_space
from tests.analysis.resources.test_limits import tangle, two_long_chains

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux has this limit")

COMMAND = "from asilkit.cli.app import main; main()"
NEARLY_FULL = """
import mmap
from asilkit.analysis.resources import address_space
address_space.reserve_little()
import numpy
from asilkit.cli import analyse
taken = mmap.mmap(-1, int(address_space.bytes_left()) - (64 << 20))
"""
DEEP = """
import asilkit
from asilkit.analysis.resources import address_space
from asilkit.analysis import engine
address_space.reserve_little()
from tests.analysis.resources.test_limits import two_long_chains
print(engine.Engine(asilkit.Limits()).solve(*two_long_chains(20_000))[0].count)
"""


def run_within(megabytes, script, *arguments):
    limit = f"import resource; resource.setrlimit(resource.RLIMIT_AS, ({megabytes << 20},) * 2)"
    command = [sys.executable, "-c", f"{limit}\n{script}", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def test_the_brake_system_is_allocated_within_half_a_gigabyte(cli, example):
    path = example("brake-system")
    outcome = run_within(512, COMMAND, "allocate", path, "--json")
    assert outcome.returncode == 0, outcome.stderr
    assert json.loads(outcome.stdout)["cost"] == cli("allocate", path, "--json").json["cost"]


def test_a_deep_diagram_is_solved_within_a_gigabyte():
    outcome = run_within(1024, DEEP)
    assert (outcome.returncode, outcome.stdout) == (0, "20001\n"), outcome.stderr


def test_a_tree_that_outgrows_the_limit_gets_exit_3_and_advice(write):
    outcome = run_within(1024, NEARLY_FULL + COMMAND, "analyse", write(tangle()[0]))
    assert outcome.returncode == 3, outcome.stderr
    assert "outgrew the address space that the system allows" in outcome.stderr
    assert "ulimit -v" in outcome.stderr


def test_a_stack_that_does_not_fit_is_refused(monkeypatch):
    monkeypatch.setattr(address_space, "bytes_left", lambda: 40 << 20)
    with pytest.raises(asilkit.LimitError, match="address space"):
        Engine(asilkit.Limits()).solve(*two_long_chains(2000))


def test_the_environment_is_left_as_it_was():
    before = dict(os.environ)
    Engine(asilkit.Limits()).solve(*two_long_chains(10))
    assert os.environ == before
