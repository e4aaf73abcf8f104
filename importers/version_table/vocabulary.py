"""The headings by which a table of versions is known."""

KEY_COLUMNS = ("module", "version")
