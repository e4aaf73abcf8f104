"""Small or plain files whose shape could make a run take quadratic time or memory."""

import tempfile
from collections.abc import Iterable
from pathlib import Path

from .commands import OURS, run
from .tables import header, in_short, megabytes, row

CHAINS = (5000, 10_000)


def main() -> None:
    shapes = {f"Two chains of {each:,} components": two_chains(each) for each in CHAINS} | {
        "10,000 instances of a type with 5,000 ports": many_ports(),
        "10,000 instances of a type with logic of 50,000 terms": long_logic(),
        "3,000 types that inherit in a chain": inheriting_types(),
        "155,000 failure modes from one type": many_failure_modes(),
    }
    header("Model", "`allocate`, s", "Peak MB")
    results = []
    with tempfile.TemporaryDirectory() as folder:
        for name, text in shapes.items():
            (path := Path(folder, "model.yaml")).write_text(text)
            results.append(result := run(OURS, "allocate", path))
            row(name, result.outcome, megabytes(result.peak_mb))
    short, long, *_ = results
    growth = f"{long.seconds / short.seconds:.1f} times as long"
    if long.peak_mb and short.peak_mb:
        growth += f", and {long.peak_mb / short.peak_mb:.1f} times the memory"
    in_short({"Chains of twice the length take": growth})


def two_chains(length: int) -> str:
    """Two redundant chains of components, each of which passes on the failures before it."""
    names = [[f"{side}{at}" for at in range(length)] for side in "ab"]
    links = (f"{chain[at - 1]}.out -> {chain[at]}.in" for chain in names for at in range(1, length))
    return _model(
        f"Omission-{names[0][-1]}.out AND Omission-{names[1][-1]}.out",
        [
            "First: {failure-modes: {Dead: 1 FIT}, outputs: {Omission-out: Dead}}",
            "Next: {failure-modes: {Dead: 1 FIT}, outputs: {Omission-out: Dead OR Omission-in}}",
        ],
        (
            f"{name}: {{type: {'Next' if at else 'First'}}}"
            for chain in names
            for at, name in enumerate(chain)
        ),
    ) + _block("connections", (f"- {each}" for each in links))


def many_ports(instances: int = 10_000, ports: int = 5000) -> str:
    declared = ", ".join(f"p{at}: in" for at in range(ports))
    return _instances(instances, f"ports: {{{declared}}}, outputs: {{Omission-out: Dead}}")


def long_logic(instances: int = 10_000, terms: int = 50_000) -> str:
    return _instances(instances, f"outputs: {{Omission-out: {' OR '.join(['Dead'] * terms)}}}")


def inheriting_types(count: int = 3000) -> str:
    types = (
        f"T{at}: {{type: T{at - 1}, failure-modes: {{F{at}: 1 FIT}}}}" for at in range(1, count)
    )
    return _model(
        "c.F0", ["T0: {failure-modes: {F0: 1 FIT}}", *types], [f"c: {{type: T{count - 1}}}"]
    )


def many_failure_modes(instances: int = 5000, modes: int = 31) -> str:
    events = ", ".join(f"F{at}: 1 FIT" for at in range(modes))
    parts = (f"c{at}: {{type: T}}" for at in range(instances))
    return _model("c0.F0 AND c1.F0", [f"T: {{failure-modes: {{{events}}}}}"], parts)


def _instances(count: int, keys: str) -> str:
    parts = (f"c{at}: {{type: T}}" for at in range(count))
    return _model("Omission-c0.out", [f"T: {{failure-modes: {{Dead: 1 FIT}}, {keys}}}"], parts)


def _model(cause: str, types: Iterable[str], components: Iterable[str]) -> str:
    hazard = _block("hazards", [f"H: {{asil: D, cause: {cause}}}"])
    return f"asilkit: 1\n{hazard}{_block('types', types)}{_block('components', components)}"


def _block(key: str, lines: Iterable[str]) -> str:
    return f"{key}:\n" + "".join(f"  {each}\n" for each in lines)
