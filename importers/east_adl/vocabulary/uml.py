"""The layout of a Papyrus file: UML elements, and after them the applications of stereotypes."""

from ....files.uml import uml_roots
from ....files.xml import XmlElement, XmlFile, attributes, namespace, tag

PROFILE = "http://www.papyrusuml.org/EAST-ADL2"

_NESTED_IN_NEWER = {"fromPort", "toPort", "functionTarget", "hwTarget", "anomaly"}
_ATTRIBUTES_OF_OLDER = {*_NESTED_IN_NEWER - {"hwTarget"}, "owner", "errorBehaviorDescription"}


def applications(file: XmlFile) -> list[XmlElement]:
    """The applications of EAST-ADL's stereotypes in a file."""
    return [each for each in file.root if namespace(each).startswith(PROFILE)]


def uses_older_profile(files: list[XmlFile]) -> bool:
    """Whether the files use the older generation of the profile.

    The two generations share their namespaces, so only their features tell them apart.
    """
    for application in (each for file in files for each in applications(file)):
        names = attributes(application).keys()
        if names & _ATTRIBUTES_OF_OLDER or any(name.endswith("_path") for name in names):
            return True
        if tag(application) == "FunctionAllocation":
            return "base_Dependency" in {*names, *map(tag, application)}
        if any(tag(each) in _NESTED_IN_NEWER and not each.get("href") for each in application):
            return False
    return any("/uml2/3." in namespace(root) for root in uml_roots(files[0].root))
