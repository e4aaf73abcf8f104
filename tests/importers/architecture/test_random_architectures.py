import random

import pytest

import asilkit
from tests.support.architectures import (
    WRITERS,
    leaves_of,
    levels_of,
    overlay_on,
    random_connector,
    random_system,
    upstream_leaves,
)

SEEDS = [range(12), pytest.param(range(12, 100), marks=pytest.mark.sweep)]


@pytest.mark.parametrize("seeds", SEEDS)
@pytest.mark.parametrize("dialect", WRITERS)
def test_with_no_statements_exactly_the_upstream_parts_get_the_level(tmp_path, dialect, seeds):
    spared = 0
    for seed in seeds:
        system = random_system(seed)
        leaves = leaves_of(system)
        leaf = random.Random(seed).choice(leaves)
        path = overlay_on(
            system, tmp_path, f"hazards: {{H: {{asil: C, cause: ANY({leaf})}}}}", dialect
        )
        levels = {name: each for name, each in levels_of(path).items() if name in leaves}
        assert levels == dict.fromkeys(upstream_leaves(system, leaf), "C"), seed
        spared += len(leaves) - len(levels)
    assert spared > len(seeds)


def random_statements(system, rng):
    """Of every kind but negation. An input that nothing feeds is declared open."""
    blocks = {".".join(path): each for path, each in system.root.instances() if not each.parts}
    lines = ["hazards:"]
    for name, asil in zip(rng.sample(list(blocks), 2), "DB", strict=True):
        cause = rng.choice([f"ANY({name})", f"ANY({name}.o)", f"Omission-{name}.o"])
        lines.append(f"  H{asil}: {{asil: {asil}, cause: {cause}}}")
    lines.append("components:")
    for name, block in blocks.items():
        inputs = [port for port, direction in block.ports.items() if direction != "out"]
        choices = [
            "",
            f"ignores: {{{rng.choice(inputs)}: harmless}}",
            "ignores: {Omission-i: {reason: harmless, outputs: o}}",
            "failure-modes: {F: , G: }, open: [i], outputs: {Omission-o: F AND (G OR ANY(i))}",
            "open: [i], outputs: {Omission-o: Fault AND Omission-i}",
            *[f"redundant: [[{', '.join(inputs)}]]"] * (len(inputs) > 1),
        ]
        lines.append(f"  {name}: {{{rng.choice(choices)}}}")
    return "\n".join(lines)


def cost_of(system, statements, folder):
    """None where a redundant input has no source, which is refused."""
    try:
        return asilkit.allocate(asilkit.load(overlay_on(system, folder, statements))).cost
    except asilkit.InputError as error:
        if all(
            "no failure can arrive" in each.message for each in getattr(error, "errors", [error])
        ):
            return None
        raise


@pytest.mark.parametrize("seeds", SEEDS)
def test_a_further_connector_never_lowers_the_cost(tmp_path, seeds):
    """But for the first within a composite to one of its ports, which until then joins all parts."""
    compared = 0
    for seed in seeds:
        system, rng = random_system(seed), random.Random(seed)
        statements = random_statements(system, rng)
        before = cost_of(system, statements, tmp_path)
        for block in (each for each in system.types() if each.parts):
            ends = random_connector(block, rng)
            wired = {end for each in block.connectors for end in each}
            if all("." in end or end in wired for end in ends):
                block.connectors.append(ends)
                after = cost_of(system, statements, tmp_path)
                if before is not None:
                    assert after >= before, seed
                    compared += 1
                before = after
    assert compared >= len(seeds) // 3
