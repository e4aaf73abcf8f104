"""Open a model as it was in a git revision, with the settings and all other files of that revision."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..documents.document import Document
from ..files.atomic import real_path
from ..files.pending import is_file, reading_from
from ..files.revision import Revision
from ..files.source import StrPath
from ..metamodel.diagnostics import InputError, Location
from .loading import load_document
from .recognition import main_file, named_files


def load_revision(
    paths: Sequence[StrPath], revision: str, *, config: StrPath | None = None, **options: Any
) -> Document | None:
    """Load a model from a git revision, or return None if the revision has none of its files.

    Files that the revision lacks are left out.
    """
    are_models = options.get("as_variants")
    named = list(map(Path, paths)) if are_models else named_files(paths, options.get("encoding"))
    with reading_from(Revision(real_path(named[0]).parent, revision)):
        try:
            if not (there := [each for each in named if is_file(main_file([each]))]):
                return None
            config = config if config is not None and is_file(Path(config)) else None
            return load_document(there, config=config, **options)
        except InputError as error:
            place = error.location or Location(str(named[0]))
            error.location = Location(f"{revision}:{place.file}", place.line)
            raise
