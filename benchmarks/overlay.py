"""An architecture of 5,000 parts under an overlay, against the same model written out in YAML."""

import random
import tempfile
from pathlib import Path

from .commands import OURS, run
from .tables import header, in_short, megabytes, row

PARTS, RUNS = 5000, 3
_TYPES, _REACH = 50, 20


def main() -> None:
    header("Model", "Cost", "allocate, s", "Peak MB")
    with tempfile.TemporaryDirectory() as folder:
        overlay, whole = write_overlay(Path(folder), PARTS), Path(folder) / "whole.yaml"
        run(OURS, "convert", overlay, "-o", whole, time_limit=600)
        # The two take turns, so that both meet the same machine.
        rounds = [
            [run(OURS, "allocate", each, time_limit=600) for each in (overlay, whole)]
            for _ in range(RUNS)
        ]
    ours, written_out = (
        sorted(runs, key=lambda each: each.seconds)[RUNS // 2] for runs in zip(*rounds, strict=True)
    )
    for name, each in (("Overlay on EAXML", ours), ("Written out in YAML", written_out)):
        row(name, each.result.get("cost", ""), each.outcome, megabytes(each.peak_mb))
    summary = {"The overlay takes": f"{ours.seconds / written_out.seconds:.2f} times as long"}
    if ours.peak_mb and written_out.peak_mb:
        summary["It needs"] = f"{ours.peak_mb / written_out.peak_mb:.2f} times the memory"
    in_short(summary)


def write_overlay(folder: Path, parts: int) -> Path:
    """Each part has three connectors to parts shortly before it, one of them between two-way ports."""
    rng = random.Random(0)
    types = [rng.randrange(_TYPES) for _ in range(parts)]
    directions = {"a": "IN", "b": "IN", "out": "OUT", "bus": "INOUT"}
    ports = "".join(
        _named("FUNCTION-FLOW-PORT", name, f"<DIRECTION>{each}</DIRECTION>")
        for name, each in directions.items()
    )

    def end(part: int, port: str) -> str:
        return f"<PORT-IREF><FUNCTION-PROTOTYPE-REF>/P/Top/p{part}</FUNCTION-PROTOTYPE-REF><FUNCTION-PORT-REF>/P/T{types[part]}/{port}</FUNCTION-PORT-REF></PORT-IREF>"

    connectors = "".join(
        _named(
            "FUNCTION-CONNECTOR",
            f"c{part}{own}",
            f"<PORT-IREFS>{end(rng.randrange(max(part - _REACH, 0), part), other)}{end(part, own)}</PORT-IREFS>",
        )
        for part in range(1, parts)
        for other, own in (("out", "a"), ("out", "b"), ("bus", "bus"))
    )
    prototypes = "".join(
        _named("DESIGN-FUNCTION-PROTOTYPE", f"p{part}", f"<TYPE-TREF>/P/T{each}</TYPE-TREF>")
        for part, each in enumerate(types)
    )
    contents = {f"T{each}": f"<PORTS>{ports}</PORTS>" for each in range(_TYPES)}
    contents["Top"] = f"<CONNECTORS>{connectors}</CONNECTORS><PARTS>{prototypes}</PARTS>"
    elements = "".join(_named("DESIGN-FUNCTION-TYPE", *each) for each in contents.items())
    package = _named("EA-PACKAGE", "P", f"<ELEMENTS>{elements}</ELEMENTS>")
    (folder / "large.eaxml").write_text(
        f'<EAXML xmlns="http://east-adl.info/2.1.12"><TOP-LEVEL-PACKAGES>{package}</TOP-LEVEL-PACKAGES></EAXML>'
    )
    hazard = f"hazards: {{Loss: {{asil: D, cause: ANY(p{parts - 1}.out)}}}}"
    path = folder / "large.safety.yaml"
    path.write_text(f"asilkit: 1\narchitecture: {{file: large.eaxml}}\n{hazard}\n")
    return path


def _named(tag: str, name: str, content: str) -> str:
    return f"<{tag}><SHORT-NAME>{name}</SHORT-NAME>{content}</{tag}>\n"
