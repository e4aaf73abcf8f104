"""Fault trees, minimal cut sets and the proven-cheapest ISO 26262 ASILs for architecture models.

    document = asilkit.load("brake-system.xml")
    allocation = asilkit.allocate(document)
    asilkit.save(document, "brake-system.xmi")

The names here are the public API. Each is imported on first use, which keeps start-up quick.
"""

import importlib
from typing import TYPE_CHECKING

_NAMES_BY_MODULE = {
    "allocation.asil.allocate": ["allocate"],
    "allocation.asil.changes.comparison": ["Difference"],
    "allocation.diff": ["diff"],
    "allocation.asil.check": ["CheckResult", "check"],
    "allocation.asil.compare": ["Comparison", "compare"],
    "allocation.asil.results": ["Allocation", "Status"],
    "allocation.asil.problem.solver": ["Solution"],
    "allocation.versions.front.results": ["Design", "Selection"],
    "allocation.versions.select": ["select"],
    "analysis.explanation.explain": ["Explanation", "explain"],
    "analysis.hardware.metrics": ["HardwareMetrics", "metrics"],
    "analysis.hazards": ["analyse"],
    "analysis.resources.limits": ["Limits"],
    "analysis.results": ["Analysis", "HazardAnalysis"],
    "exporters.exporter": ["Exporter"],
    "exporters.front": ["save_front"],
    "allocation.report": ["Report", "report"],
    "exporters.proof.saving": ["save_proof"],
    "exporters.report.saving": ["save_report"],
    "exporters.saving": ["Output", "save"],
    "importers.importer": ["Importer"],
    "loading": ["from_dict", "load"],
    "metamodel.codes": ["Code", "NoticeKind"],
    "metamodel.credits": ["Credit", "CreditKind"],
    "metamodel.diagnostics": [
        "AsilkitError",
        "InputError",
        "LimitError",
        "Location",
        "OutputError",
        "SolverError",
    ],
    "documents.document": ["Document", "SideFile"],
    "documents.settings.section": ["FormatSettings"],
    "metamodel.expression_syntax": ["parse_expression"],
    "metamodel.notices": ["Notice"],
    "metamodel.safety": ["Asil"],
    "documents.settings.selection": ["Bounds", "Nsga2Settings"],
}
_MODULE_OF = {name: module for module, names in _NAMES_BY_MODULE.items() for name in names}

if TYPE_CHECKING:
    from .allocation.asil.allocate import allocate as allocate
    from .allocation.asil.changes.comparison import Difference as Difference
    from .allocation.asil.check import CheckResult as CheckResult
    from .allocation.asil.check import check as check
    from .allocation.asil.compare import Comparison as Comparison
    from .allocation.asil.compare import compare as compare
    from .allocation.asil.problem.solver import Solution as Solution
    from .allocation.asil.results import Allocation as Allocation
    from .allocation.asil.results import Status as Status
    from .allocation.diff import diff as diff
    from .allocation.report import Report as Report
    from .allocation.report import report as report
    from .allocation.versions.front.results import Design as Design
    from .allocation.versions.front.results import Selection as Selection
    from .allocation.versions.select import select as select
    from .analysis.explanation.explain import Explanation as Explanation
    from .analysis.explanation.explain import explain as explain
    from .analysis.hardware.metrics import HardwareMetrics as HardwareMetrics
    from .analysis.hardware.metrics import metrics as metrics
    from .analysis.hazards import analyse as analyse
    from .analysis.resources.limits import Limits as Limits
    from .analysis.results import Analysis as Analysis
    from .analysis.results import HazardAnalysis as HazardAnalysis
    from .documents.document import Document as Document
    from .documents.document import SideFile as SideFile
    from .documents.settings.section import FormatSettings as FormatSettings
    from .documents.settings.selection import Bounds as Bounds
    from .documents.settings.selection import Nsga2Settings as Nsga2Settings
    from .exporters.exporter import Exporter as Exporter
    from .exporters.front import save_front as save_front
    from .exporters.proof.saving import save_proof as save_proof
    from .exporters.report.saving import save_report as save_report
    from .exporters.saving import Output as Output
    from .exporters.saving import save as save
    from .importers.importer import Importer as Importer
    from .loading import from_dict as from_dict
    from .loading import load as load
    from .metamodel.codes import Code as Code
    from .metamodel.codes import NoticeKind as NoticeKind
    from .metamodel.credits import Credit as Credit
    from .metamodel.credits import CreditKind as CreditKind
    from .metamodel.diagnostics import AsilkitError as AsilkitError
    from .metamodel.diagnostics import InputError as InputError
    from .metamodel.diagnostics import LimitError as LimitError
    from .metamodel.diagnostics import Location as Location
    from .metamodel.diagnostics import OutputError as OutputError
    from .metamodel.diagnostics import SolverError as SolverError
    from .metamodel.expression_syntax import parse_expression as parse_expression
    from .metamodel.notices import Notice as Notice
    from .metamodel.safety import Asil as Asil
else:
    __all__ = sorted(_MODULE_OF)

    def __getattr__(name: str) -> object:
        if name not in _MODULE_OF:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(importlib.import_module(f".{_MODULE_OF[name]}", __name__), name)

    def __dir__() -> list[str]:
        return __all__
