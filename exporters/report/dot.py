"""One hazard's fault tree for Graphviz. A shared node is there once, with an edge for each use."""

from collections.abc import Iterator

from ...allocation.report import Report
from ...analysis.gate_probabilities import gate_probabilities
from ...analysis.meaning import meaning_of_probabilities
from ...analysis.results import HazardAnalysis
from ...analysis.trees.fault_graph import ALWAYS
from ...metamodel.diagnostics import printable
from ...metamodel.expressions import Operator
from .palette import COLOURS
from .tables import Tables
from .text import probability
from .verdicts import verdicts

# Graphviz would read `\N` as the node's id, and `&lt;` as an entity.
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;", "\n": "\\n"})


def dot(report: Report, hazard: HazardAnalysis) -> bytes:
    heading = [report.document.model.name, *(each.headline for each in verdicts(report))]
    if any(each is not None for each in report.analysis.event_probabilities):
        heading.append(meaning_of_probabilities(report.analysis, report.document.settings))
    lines = [
        f'graph [label={_label(*heading)}, labelloc=t, fontname="Helvetica", ordering=out];',
        'node [shape=box, style=filled, fillcolor=white, fontname="Helvetica", fontsize=11];',
        "edge [dir=back];",
        *_statements(report, hazard),
    ]
    return "".join(["digraph fault_tree {\n", *(f"  {each}\n" for each in lines), "}\n"]).encode()


def _statements(report: Report, hazard: HazardAnalysis) -> Iterator[str]:
    tables = Tables(report)
    trees, rows = report.analysis.trees, list(tables.failure_modes.values())
    top, analysis = hazard.expanded_top, report.analysis
    known = dict(enumerate(analysis.event_probabilities)) | gate_probabilities(analysis, [hazard])
    figures = {node: probability(each) for node, each in known.items() if each is not None}
    level = "" if hazard.asil is None else f"ASIL {hazard.asil}"
    yield f"hazard [label={_label(hazard.name, level)}, penwidth=2];"
    if top < 0:
        yield f"constant [label={'always' if top == ALWAYS else 'never'}, shape=house];"
        yield "hazard -> constant;"
        return
    yield f"hazard -> n{top};"
    nodes = {top}
    for gate in reversed(trees.graph.gates_below([top])):
        operator, operands, threshold = trees.graph.gates[gate]
        logic = (
            f"at least {threshold} of {len(operands)}" if operator is Operator.ATLEAST else operator
        )
        name, required = trees.labels.get(gate, ""), str(tables.required(gate) or "")
        yield f"n{gate} [label={_label(name, logic, required, figures.get(gate, ''))}];"
        yield from (f"n{gate} -> n{operand};" for operand in operands)
        nodes.update(operands)
    for event in sorted(nodes - trees.graph.gates.keys()):
        figure = figures.get(event, "")
        if event >= len(rows):
            is_joint = event in trees.common_causes.joint_events
            kind, shape = (
                ("common cause", "ellipse, peripheries=2") if is_joint else ("condition", "house")
            )
            yield f"n{event} [label={_label(analysis.event_names[event], kind, figure)}, shape={shape}];"
            continue
        row = rows[event]
        fill, text = COLOURS[row.level]
        colours = f', fillcolor="{fill}", fontcolor="{text}"' if row.notation else ""
        yield f"n{event} [label={_label(row.name, row.notation, figure)}, shape=ellipse{colours}];"


def _label(*lines: str) -> str:
    text = printable("\n".join(filter(None, lines)))
    return f'"{text.translate(_ESCAPES)}"'
