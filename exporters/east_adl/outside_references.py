"""Find the engineer's references into asilkit's package that replacing it would break."""

from collections.abc import Container, Iterator, Mapping

from ...files.uml import xmi_attribute
from ...files.xml import XmlElement, attributes, tag, text
from ...importers.east_adl.vocabulary.concepts import Concept
from ...importers.east_adl.vocabulary.eaxml_names import normal_path
from ...importers.east_adl.vocabulary.origin import EastAdlSource
from ...metamodel.diagnostics import OutputError


def refuse_to_break(
    old: Concept,
    source: EastAdlSource,
    new: Mapping[str, Concept],
    replaced: Container[XmlElement] = (),
) -> None:
    """Raise unless each reference finds an element for the same failure in `new`, by path or id.

    `replaced` is what goes with the package and stands outside it.
    """
    changed = {
        key: each
        for each in old.with_contents()
        if each.element is not None
        for key in (normal_path(each.key), xmi_attribute(each.element, "id"))
        if key and (key not in new or _meaning(new[key]) != _meaning(each))
    }
    packages = (each.element for each in source.own_packages if each.element is not None)
    own = {each for package in packages for each in package.iter()}
    for file in source.files if changed else ():
        for element in file.root.iter():
            if element in own or element in replaced:
                continue
            for key in _keys(element, is_local=file is old.file):
                if key in changed:
                    raise OutputError(
                        f"something of yours refers to '{changed[key]}' in asilkit's package, which writing would rename, change or delete",
                        file.at(element),
                        hint="Refer to an element of your own instead, such as a FaultFailure in another package.",
                    )


def _meaning(concept: Concept) -> set[object]:
    return {
        frozenset((anomaly.target, *anomaly.context))
        for each in (concept, *concept.targets("constrainedFaultFailure"))
        for anomaly in each.referred("anomaly")
    }


def _keys(element: XmlElement, *, is_local: bool) -> Iterator[str]:
    """The paths and ids that an element may refer to. From another file, an id needs a file name."""
    if tag(element).endswith("REF"):
        yield normal_path(text(element))
        return
    for name, value in attributes(element).items():
        for word in value.split() if name != "name" else ():
            if is_local or "#" in word:
                yield word.rpartition("#")[2].partition("?")[0]
