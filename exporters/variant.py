"""Make one variant of a product line into a model of its own, which any format can hold.

An absent part stays as an empty shell that never fails, since logic still names its ports. Where that
alone would hide cut sets, the hazard gets the variant's tree as a further cause.
"""

from typing import Any

from ..analysis.hazards import CutSetNeed, analyse_as_needed
from ..analysis.results import Analysis
from ..analysis.trees.fault_graph import ALWAYS
from ..documents.document import Document
from ..metamodel.codes import Code
from ..metamodel.concept import (
    coverage_for,
    goals_by_hazard,
    highest,
    latent_coverage_of,
    level_of_goal,
    lowest,
    protections,
)
from ..metamodel.diagnostics import OutputError
from ..metamodel.ecore import all_contents, deep_copy
from ..metamodel.expressions import Constant, Event, Expression, Operation, any_of
from ..metamodel.naming import UniqueNames
from ..metamodel.safety import Asil, CommonCauseModel, FailureMode, Gate, Variant

LOST_DOUBTS = (Code.RELIES_ON_ABSENT_PART, Code.VARIANT_BELOW_ANALYSIS)
"""The notices about a variant that its plain model cannot raise again."""
_Copies = dict[Any, Any]


def as_plain_model(document: Document) -> Document:
    """The document of a variant as one that has a model of its own, and no file to be written back to."""
    variant, copies = document.variant, deep_copy(document.model)
    assert variant is not None
    analysis = analyse_as_needed(document, None, CutSetNeed.OPTIONAL)
    model = copies[document.model]
    model.variants, model.asil_allocation = [], None
    for each in variant.implementations:
        copies[each.eContainer()].current = copies[each]
    _restate_hazards(analysis, variant, copies)
    _add_shortened_cut_sets(analysis, copies)
    _drop_absent_mechanisms(analysis, copies)
    _empty_absent_parts(analysis, copies)
    notices = [*document.notices, *(each for each in analysis.notices if each.code in LOST_DOUBTS)]
    return Document(
        model,
        "variant",
        document.sources,
        document.settings,
        warnings=[each for each in notices if each.accepted is None],
        accepted=[each for each in notices if each.accepted is not None],
        settings_file=document.settings_file,
        said_to_act_alone={copies[each]: at for each, at in document.said_to_act_alone.items()},
        read_alone=document.read_alone,
        names_in_line=document.names_in_line,
    )


def _restate_hazards(analysis: Analysis, variant: Variant, copies: _Copies) -> None:
    model, absent = copies[analysis.model], {copies[each] for each in variant.absent_hazards}
    model.hazards = [each for each in model.hazards if each not in absent]
    for mode in (each for each in all_contents(model) if isinstance(each, FailureMode)):
        mode.goal_coverages = [each for each in mode.goal_coverages if each.hazard not in absent]
    for each in variant.hazard_levels:
        hazard = copies[each.hazard]
        hazard.asil = each.asil
        hazard.severity_class = hazard.exposure_class = hazard.controllability_class = None
    for goal in set(goals_by_hazard(analysis.model).values()):
        level = highest(*(each.asil for each in analysis.hazards if each.goal is goal))
        if not any(each.goal is goal for each in analysis.hazards):
            model.goals.remove(copies[goal])
        elif level is not None and level < (level_of_goal(goal) or Asil.QM):
            copies[goal].asil, copies[goal].events = level, []


def _add_shortened_cut_sets(analysis: Analysis, copies: _Copies) -> None:
    architecture, graph = analysis.architecture, analysis.trees.graph
    changed = [each for each in analysis.hazards if each.bereft]
    operands: dict[int, Expression] = {
        number: Event(event.name, architecture.owners[event].path)
        for number, event in enumerate(architecture.basic_events.values())
    }
    free = UniqueNames(*architecture.root.events)
    for node in graph.gates_below(each.top for each in changed):
        operator, inputs, threshold = graph.gates[node]
        logic = Operation(operator, tuple(operands[each] for each in inputs), threshold)
        gate = Gate(name=free.take("WithoutAbsentParts"), logic=logic)
        copies[architecture.root.implementation].gates.append(gate)
        operands[node] = Event(gate.name)
    for each in changed:
        added = operands.get(each.top, Constant(each.top == ALWAYS))
        copies[each.hazard].logic = any_of([each.hazard.logic, added])


def _drop_absent_mechanisms(analysis: Analysis, copies: _Copies) -> None:
    architecture, model = analysis.architecture, copies[analysis.model]
    for mode, given in protections(architecture).items():
        if not all(each.is_present for each in given):
            shares = (
                coverage_for(each.hazard, each.goal, mode, given) for each in analysis.hazards
            )
            copy = copies[mode]
            copy.coverage, copy.goal_coverages, copy.mechanism = lowest(shares), [], ""
            copy.latent_coverage = latent_coverage_of(mode, given)
    for each in analysis.model.mechanisms:
        if each.provider and not architecture.has(each.provider):
            model.mechanisms.remove(copies[each])


def _empty_absent_parts(analysis: Analysis, copies: _Copies) -> None:
    model, gone = copies[analysis.model], set[object]()
    for part in (each for each in analysis.architecture.instances.values() if each.is_absent):
        component, own = copies[part.component], copies[part.implementation]
        gone.update(all_contents(component))
        own.gates += [Gate(name=each.name, logic=Constant(False)) for each in own.failure_modes]
        own.failure_modes, component.current, component.implementations = [], None, [own]
        component.description, component.assumed_asil = "Absent from this variant.", None
    for mechanism in model.mechanisms:
        mechanism.coverages = [
            each for each in mechanism.coverages if each.failure_mode not in gone
        ]
    for group in list(model.common_cause_groups):
        members = [each for each in group.members if each not in gone]
        if len(members) < 2:
            model.common_cause_groups.remove(group)
        elif group.model is CommonCauseModel.BETA_FACTOR:
            group.members = members
        elif len(members) < len(group.members):
            message = f"the variant lacks a member of the common cause group '{group.name}', whose factors are for all of them"
            raise OutputError(message, group.location)
    for module in model.modules:
        if module.failure_mode in gone:
            module.failure_mode = module.component = module.choice = None
