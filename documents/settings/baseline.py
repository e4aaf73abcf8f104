"""The `[[baseline]]` entries, which `approve` adds so that the loss of a baseline is noticed."""

from .section import Section, settings_table


@settings_table
class BaselineEntry(Section):
    """Says that a model has been approved. Its paths start at the folder of the settings."""

    file: str
    of: tuple[str, ...]
    """The model's files."""
