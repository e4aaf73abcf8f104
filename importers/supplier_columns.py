"""The columns of a supplier's table of failure data, with the headings that FMEDAs give them."""

from ..documents.settings.hardware import SupplierColumns
from ..files.table import TableKind
from ..files.table_cells import is_figure, is_result_label
from ..files.table_columns import TableColumn
from ..metamodel.patterns import as_tuple

OF_WHOLE_PART = ("part_rate", "part_fit", "part_failure_rate", "component_rate", "total_fit")
"""Headings for the rate of a whole part, which a column of shares must split among its modes."""

_COVERAGE = "(?:(?:failure_mode_|diagnostic_)?coverage|dc|fmc)"
_LATENT = "(?:latent(?:_faults?|_failures?)?|lfm?|mpf(?:_l|_latent)?)"
_ALONE = "(?:spfm?|rf|spf_rf|residual(?:_faults?)?|single_point(?:_faults?)?|violation_of_(?:the_)?safety_goal)"
_REGARDING = "(?:wrt_|w_r_t_|with_respect_to_|for_|of_)?"
_HEADINGS = {
    "part": "(?:part|component)(?:_name)?|element",
    "failure_mode": "(?:failure_)?mode",
    "rate": f"(?:(?:failure_|fit_)?rate|fit|lambda|λ|{'|'.join(OF_WHOLE_PART)})(?:_fit|_in_fit)?",
    "share": "(?:mode_)?share|(?:failure_mode_)?distribution|fmd",
    "coverage": f"{_COVERAGE}(?:_{_REGARDING}{_ALONE})?",
    "latent_coverage": f"{_LATENT}_{_COVERAGE}|{_COVERAGE}_{_REGARDING}{_LATENT}",
    "mechanism": "(?:safety_)?mechanism",
    "time_to_repair": "time_to_repair|repair_time|mttr",
    "violates_alone": "violates_(?:(?:the_)?(?:safety_)?goal(?:_alone|_directly|_without_(?:a_)?(?:safety_)?mechanisms?)?|alone)",
}


def supplier_kind(named: SupplierColumns) -> TableKind:
    return TableKind(
        noun="a table of failure data",
        columns=[
            TableColumn(name, usual, as_tuple(getattr(named, name) or ()))
            for name, usual in _HEADINGS.items()
        ],
        is_header=lambda found: "failure_mode" in found and len(found) > 1,
        is_data=_names_a_mode,
        header_missing="there is no header row with the column 'failure mode' and another known one",
        example="Start the table with part,failure mode,rate (FIT),share,coverage, or name its headings under [hardware.columns] in asilkit.toml.",
        naming_hint="Name the right one under [hardware.columns] in asilkit.toml.",
        sheet_hint="Name one with `sheet` under [hardware] in asilkit.toml.",
        surplus_hint="With decimal commas, separate the cells by semicolons.",
    )


def _names_a_mode(texts: dict[str, str]) -> bool:
    """Whether a row names a failure mode: `Total loss` and `7` do, `Total` and `99 %` do not."""
    mode = texts.get("failure_mode")
    if mode is None or is_result_label(mode):
        return False
    return not is_figure(mode) or (mode.isdecimal() and not is_result_label(texts.get("part", "")))
