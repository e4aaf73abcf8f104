"""The `[selection]` table: the schemes of the modules, and what a design must meet."""

from dataclasses import field
from typing import Annotated

from ...metamodel.literals import parse_literal
from ...metamodel.safety import Formula, SchemeKind, Voting
from .section import ReadBy, Section, settings_table


@settings_table
class SchemeSettings(Section):
    scheme: Annotated[SchemeKind, ReadBy(lambda name: parse_literal(SchemeKind, name))] | None = (
        None
    )
    voting: Annotated[Voting, ReadBy(lambda name: parse_literal(Voting, name))] | None = None
    formula: Annotated[Formula, ReadBy(lambda name: parse_literal(Formula, name))] | None = None
    recovery_failure: float | None = None
    false_rejection: float | None = None
    false_acceptance: float | None = None
    criterion: float | None = None


@settings_table
class ModuleSettings(SchemeSettings):
    component: str | None = None
    """The module's component, where that has another name than the module."""
    failure_mode: str | None = None


@settings_table
class FunctionSettings(Section):
    name: str
    frequency: float
    modules: tuple[str, ...]


@settings_table
class RuleSettings(Section):
    """A rule that one alternative requires or excludes others. Each is named `module.alternative`."""

    using: str
    requires: str | tuple[str, ...] = ()
    excludes: str | tuple[str, ...] = ()


@settings_table
class Nsga2Settings(Section):
    published: bool = False
    """Start from the paper's settings and operators, in place of asilkit's."""
    population: int | None = None
    generations: int | None = None
    crossover: float | None = None
    mutation: float | None = None
    """The probability that each gene mutates."""


@settings_table
class Bounds(Section):
    """What the chosen design must meet."""

    budget: float | None = None
    min_reliability: float | None = None
    max_time: float | None = None
    max_mean_error: float | None = None
    max_weight: float | None = None
    max_asil_cost: float | None = None
    max_total_cost: float | None = None
    max_probability: dict[str, float] = field(default_factory=dict)
    """The highest probability allowed, by hazard, or under `*` for each."""


@settings_table
class SelectionSettings(SchemeSettings):
    table: str | None = None
    """The table of versions that goes with the model, from the folder of the settings."""
    sheet: str | None = None
    deadline: float | None = None
    hardware_metrics: bool = False
    """Whether a design must meet the targets of SPFM, LFM and PMHF."""
    module: dict[str, ModuleSettings] = field(default_factory=dict)
    function: tuple[FunctionSettings, ...] = ()
    rule: tuple[RuleSettings, ...] = ()
    bounds: Bounds = field(default_factory=Bounds)
    nsga2: Nsga2Settings = field(default_factory=Nsga2Settings)
