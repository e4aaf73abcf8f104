"""The public functions that read a model: `asilkit.load` and `asilkit.from_dict`."""

from collections.abc import Mapping
from typing import Any

from .documents.document import Document
from .files.source import StrPath
from .importers.loading import load_document, with_settings
from .metamodel.diagnostics import InputError, Location
from .metamodel.safety import Asil


def load(
    path: StrPath,
    *more_paths: StrPath,
    config: StrPath | None = None,
    asil: Asil | str | None = None,
    encoding: str | None = None,
    levels_from: StrPath | None = None,
    hiphops_output: bool = False,
    supply_faults: bool = False,
    revision: str | None = None,
    as_variants: bool = False,
) -> Document:
    """Read a model. Its format is recognised from the content.

    `more_paths` are the other files of a model that spans several. One of the files, or the only
    one, may be a table of software versions. `config` replaces the `asilkit.toml` beside the model,
    `asil` is the level of top events that have none, and `supply_faults` is the EAST-ADL setting.
    `levels_from` is a file whose allocated ASILs replace the model's. A HiP-HOPS model, which has no
    place for them, takes those of the results that asilkit wrote beside it, or failing that, with
    `hiphops_output`, those in HiP-HOPS's own output folder. `encoding` is that of tables that are not
    UTF-8, such as "shift_jis". With a git `revision`, all files are read as they were in it.
    With `as_variants`, each path is a whole model, and together they are one product line.
    """
    options = dict[str, Any](
        config=config,
        asil=asil,
        encoding=encoding,
        overrides={"supply_faults": True} if supply_faults else {},
        levels_from=levels_from,
        other_tools_levels=hiphops_output,
        as_variants=as_variants,
    )
    if revision is None:
        return load_document([path, *more_paths], **options)
    from .importers.revisions import load_revision

    if document := load_revision([path, *more_paths], revision, **options):
        return document
    raise InputError(f"the file is not in the revision '{revision}'", Location(str(path)))


def from_dict(model: Mapping[str, object], *, config: StrPath | None = None) -> Document:
    """Build a model with no file, from the keys and values of the YAML format.

    It is checked as strictly as a file. `config` names its settings; without that it has none.
    """
    from .importers.yaml.model import read_data

    return with_settings(read_data(model), config)
