"""The layout of a Papyrus file: UML elements, and after them the applications of stereotypes."""

from ....files.xml import XmlElement, XmlFile, attributes, child, namespace, tag, text

PROFILE = "http://www.papyrusuml.org/EAST-ADL2"

_UML = ("http://www.eclipse.org/uml2/", "http://www.omg.org/spec/UML/")
_NESTED_IN_NEWER = {"fromPort", "toPort", "functionTarget", "hwTarget", "anomaly"}
_ATTRIBUTES_OF_OLDER = {*_NESTED_IN_NEWER - {"hwTarget"}, "owner", "errorBehaviorDescription"}


def xmi(element: XmlElement, name: str) -> str:
    """An attribute such as xmi:id, in whichever version of XMI."""
    for key, value in attributes(element).items():
        if key.endswith("}" + name) and "XMI" in key:
            return value.strip()
    return ""


def string(element: XmlElement, name: str) -> str:
    """EMF writes a string as an attribute, or as a child where it may be unset."""
    return (
        text(element, name) if child(element, name) is not None else element.get(name, "").strip()
    )


def uml_roots(root: XmlElement) -> list[XmlElement]:
    candidates = list(root) if tag(root) == "XMI" else [root]
    return [
        each
        for each in candidates
        if namespace(each).startswith(_UML) and "/schemas/" not in namespace(each)
    ]


def applications(file: XmlFile) -> list[XmlElement]:
    """Those of EAST-ADL's stereotypes."""
    return [each for each in file.root if namespace(each).startswith(PROFILE)]


def uses_older_profile(files: list[XmlFile]) -> bool:
    """The two generations share their namespaces, so only their features tell them apart."""
    for application in (each for file in files for each in applications(file)):
        names = attributes(application).keys()
        if names & _ATTRIBUTES_OF_OLDER or any(name.endswith("_path") for name in names):
            return True
        if tag(application) == "FunctionAllocation":
            return "base_Dependency" in {*names, *map(tag, application)}
        if any(tag(each) in _NESTED_IN_NEWER and not each.get("href") for each in application):
            return False
    return any("/uml2/3." in namespace(root) for root in uml_roots(files[0].root))
