"""Write asilkit's native XMI, by reflection on the metamodel.

PyEcore's own writer drops comments and extensions, and opens the target before it has the text.
"""

import re

from ...metamodel.ecore import ModelObject, all_contents, features, members, values_of
from ...metamodel.features import ALL_FEATURES
from ...metamodel.naming import UniqueNames
from ...metamodel.safety import Implementation, SafetyModel
from ..exporter import Export, Exporter
from .tags import PREFIXES, XmiTags, positions
from .write_back import XmiUpdate


def _render(export: Export) -> bytes:
    model = export.document.model
    tags = XmiTags(positions(model, values_of), _ids_from_names(model), PREFIXES)
    root = tags.of(model, "safety:SafetyModel")
    root.attributes = (
        {"xmi:version": "2.0"}
        | {f"xmlns:{prefix}": uri for uri, prefix in PREFIXES.items()}
        | root.attributes
    )
    return root.as_file()


def _ids_from_names(model: SafetyModel) -> dict[ModelObject, str]:
    """Ids for the objects that are referred to, which stay the same when others come and go."""
    targets = {
        target
        for owner in all_contents(model)
        for feature in features(type(owner)).values()
        if feature.is_reference and not feature.containment
        for target in members(owner, feature)
    }
    ids: dict[ModelObject, str] = {}
    stems: dict[ModelObject | None, str] = {None: "", model: "", model.system: ""}
    free = UniqueNames(separator="-")
    for owner in all_contents(model):
        name = re.sub(r"\W", "_", getattr(owner, "name", ""), flags=re.ASCII)
        stem = stems[owner.eContainer()]
        own = f"{stem}.{name}" if stem else f"_{name}"
        stems.setdefault(owner, stem if isinstance(owner, Implementation) else own)
        if owner in targets:
            ids[owner] = free.take(own)
    return ids


EXPORTER = Exporter(
    _render,
    extensions=(".xmi",),
    holds_versions=True,
    holds_conditions=True,
    holds=ALL_FEATURES,
    write_back=lambda export: XmiUpdate(export).result(),
    edits=ALL_FEATURES,
    title="XMI",
)
