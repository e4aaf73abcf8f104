"""Write a small error model as EAXML or in either Papyrus profile, and look at what is read."""

import re
from dataclasses import dataclass, field
from xml.sax.saxutils import escape, quoteattr

from lxml import etree

import asilkit
from asilkit.metamodel.instances import Architecture

from .hiphops import element, value

DIALECTS = ["eaxml", "papyrus-a", "papyrus-b"]
PROFILE = "http://www.papyrusuml.org/EAST-ADL2"
_MEMBERS = {
    "inputs": ("EXTERNAL-FAULTS", "FAULT-IN-PORT", "FaultInPort"),
    "outputs": ("FAILURES", "FAILURE-OUT-PORT", "FailureOutPort"),
    "faults": ("INTERNAL-FAULTS", "INTERNAL-FAULT-PROTOTYPE", "InternalFaultPrototype"),
    "process": ("PROCESS-FAULTS", "PROCESS-FAULT-PROTOTYPE", "ProcessFaultPrototype"),
}


@dataclass
class Type:
    name: str
    logic: str = ""
    inputs: tuple = ()
    outputs: tuple = ("out",)
    faults: tuple = ()
    process: tuple = ()
    parts: dict = field(default_factory=dict)  # name -> the name of its type
    links: tuple = ()  # pairs of "port" or "part|port"
    notation: str = "HIP_HOPS"


@dataclass
class Constraint:
    """On "Type|anomaly", or on "Type|part|...|anomaly" for one instance."""

    name: str
    on: str
    level: str | None = None
    rate: float | None = None
    value: str = ""


def two_channels(operator="AND", level="ASIL_D"):
    """One type used twice, and a voter."""
    links = [("left|out", "voter|a"), ("right|out", "voter|b"), ("voter|out", "out")]
    return [
        Type("Top", parts={"left": "Channel", "right": "Channel", "voter": "Voter"}, links=links),
        Type("Channel", "O-out = stuck", faults=["stuck"]),
        Type("Voter", f"O-out = (O-a {operator} O-b) OR wrong;", ["a", "b"], faults=["wrong"]),
        Constraint("Goal", "Top|out", level, value="O"),
    ]


def suffix(dialect):
    return ".eaxml" if dialect == "eaxml" else ".uml"


def text(dialect, items, elsewhere=(), other_file=""):
    """`elsewhere` are the types that `other_file` holds."""
    types = {each.name: each for each in (*items, *elsewhere) if isinstance(each, Type)}
    if dialect == "eaxml":
        return _eaxml(items, types)
    return _Papyrus(dialect == "papyrus-a", types, elsewhere, other_file).text(items)


def _chain(types, owner, path):
    """The (type, member) of each step."""
    steps = []
    for name in path.split("|"):
        steps.append((owner, name))
        owner = types[owner].parts.get(name)
    return steps


def _named(tag, name, *content):
    return element(tag, value("SHORT-NAME", name), *content)


def _eaxml(items, types):
    def instance(tag, target_tag, steps):
        *context, target = (f"/P/Dep/{owner}/{name}" for owner, name in steps)
        parts = (value("ERROR-MODEL-PROTOTYPE-REF", each) for each in context)
        return element(tag, value(target_tag, target), *parts)

    def model(each):
        behaviour = value("FAILURE-LOGIC", each.logic) + value("TYPE", each.notation)
        links = (
            _named(
                "FAULT-FAILURE-PROPAGATION-LINK",
                f"link{index}",
                *(
                    instance(tag, "FAULT-FAILURE-PORT-REF", _chain(types, each.name, end))
                    for tag, end in zip(("FROM-PORT-IREF", "TO-PORT-IREF"), ends, strict=True)
                ),
            )
            for index, ends in enumerate(each.links)
        )
        parts = (
            _named("ERROR-MODEL-PROTOTYPE", name, value("TYPE-TREF", f"/P/Dep/{inner}"))
            for name, inner in each.parts.items()
        )
        return _named(
            "ERROR-MODEL-TYPE",
            each.name,
            element("ERROR-BEHAVIOR-DESCRIPTIONS", _named("ERROR-BEHAVIOR", "logic", behaviour)),
            element("FAULT-FAILURE-CONNECTORS", *links),
            element("PARTS", *parts),
            *(
                element(wrapper, *(_named(tag, name) for name in getattr(each, role)))
                for role, (wrapper, tag, _) in _MEMBERS.items()
            ),
        )

    def constraint(each):
        anomaly = instance("ANOMALY-IREF", "ANOMALY-REF", _chain(types, *each.on.split("|", 1)))
        failure = element(
            "FAULT-FAILURE-VALUE", element("EA-STRING-VALUE", value("VALUE", each.value))
        )
        subject = value("CONSTRAINED-FAULT-FAILURE-REF", f"/P/Dep/{each.name}Failure")
        tag = "SAFETY-CONSTRAINT" if each.rate is None else "QUANTITATIVE-SAFETY-CONSTRAINT"
        demand = value("ASIL-VALUE", each.level) + value("FAILURE-RATE", each.rate)
        return element(
            "FAULT-FAILURES", _named("FAULT-FAILURE", f"{each.name}Failure", anomaly, failure)
        ) + element(
            f"{tag}S",
            _named(tag, each.name, demand, element("CONSTRAINED-FAULT-FAILURE-REFS", subject)),
        )

    content = (
        element("ERROR-MODEL-TYPES", model(each)) if isinstance(each, Type) else constraint(each)
        for each in items
    )
    package = _named(
        "EA-PACKAGE", "P", element("ELEMENTS", _named("DEPENDABILITY", "Dep", *content))
    )
    return f'<EAXML xmlns="http://east-adl.info/2.1.12">\n{element("TOP-LEVEL-PACKAGES", package)}</EAXML>\n'


def _id(*names):
    return "_" + re.sub(
        r"[^A-Za-z0-9|]", lambda match: f"_{ord(match[0])}", "|".join(names)
    ).replace("|", ".")


class _Papyrus:
    def __init__(self, older, types, elsewhere, other_file):
        self.older, self.types, self.other_file = older, types, other_file
        self.elsewhere = {each.name for each in elsewhere}
        self.applications = []

    def text(self, items):
        classes = [
            self.model(each) if isinstance(each, Type) else self.constraint(each) for each in items
        ]
        xmi = (
            "http://schema.omg.org/spec/XMI/2.1"
            if self.older
            else "http://www.omg.org/spec/XMI/20110701"
        )
        return (
            f'<xmi:XMI xmlns:xmi="{xmi}" xmlns:uml="http://www.eclipse.org/uml2/{3 if self.older else 4}.0.0/UML"'
            f' xmlns:E="{PROFILE}/Dependability/ErrorModel/1" xmlns:S="{PROFILE}/Dependability/SafetyConstraints/1">\n'
            f'<uml:Model xmi:id="_m" name="model">\n{"".join(classes)}</uml:Model>\n'
            f"{''.join(self.applications)}</xmi:XMI>\n"
        )

    def tag(self, tag, *content, **features):
        """A list of (type, ...) steps is a reference; `stereotype_` marks one to an application."""
        attributes = ""
        for name, given in features.items():
            role = name.removeprefix("stereotype_").replace("xmi_", "xmi:")
            if isinstance(given, list):
                ids = [_id(*step) + ".app" * name.startswith("stereotype_") for step in given]
                if any(step[0] in self.elsewhere for step in given):
                    files = (self.other_file * (step[0] in self.elsewhere) for step in given)
                    links = zip(files, ids, strict=True)
                    content += tuple(f'<{role} href="{file}#{each}"/>' for file, each in links)
                    continue
                given = " ".join(ids)
            if given not in (None, ""):
                attributes += f" {role}={quoteattr(str(given))}"
        return f"<{tag}{attributes}>{''.join(content)}</{tag}>\n"

    def apply(self, stereotype, base, step, *content, **features):
        features = {"xmi_id": _id(*step) + ".app", f"base_{base}": _id(*step), **features}
        self.applications.append(self.tag(stereotype, *content, **features))
        return {"xmi_id": _id(*step), "name": step[-1]}

    def model(self, each):
        members = [
            self.tag(
                "ownedAttribute", **self.apply(f"E:{stereotype}", "Property", (each.name, name))
            )
            for role, (_, _, stereotype) in _MEMBERS.items()
            for name in getattr(each, role)
        ]
        for name, inner in each.parts.items():
            own = self.apply("E:ErrorModelPrototype", "Property", (each.name, name))
            members.append(self.tag("ownedAttribute", **own, type=[(inner,)]))
        for index, ends in enumerate(each.links):
            chains = [_chain(self.types, each.name, end) for end in ends]
            nested = (
                self.tag(
                    role,
                    stereotype_faultFairelurePort=steps[-1:],
                    stereotype_errorModelPrototype=steps[:-1],
                )
                for role, steps in zip(("fromPort", "toPort"), chains, strict=True)
                if not self.older
            )
            own = self.apply(
                "E:FaultFailurePropagationLink", "Connector", (each.name, f"link{index}"), *nested
            )
            drawn = (
                self.tag("end", role=steps[-1:], partWithPort=steps[-2:-1]) for steps in chains
            )
            members.append(self.tag("ownedConnector", *drawn, **own))
        own = self.apply(
            "E:ErrorBehavior",
            "Behavior",
            (each.name, "logic"),
            failureLogic=each.logic,
            type=each.notation.replace("HIP_HOPS", ""),
            stereotype_owner=[(each.name,)] * self.older,
        )
        members.append(self.tag("nestedClassifier", xmi_type="uml:OpaqueBehavior", **own))
        own = self.apply("E:ErrorModelType", "Class", (each.name,))
        return self.tag("packagedElement", *members, xmi_type="uml:Class", **own)

    def constraint(self, each):
        *context, anomaly = _chain(self.types, *each.on.split("|", 1))
        subject, content = (f"{each.name}Failure",), ""
        if self.older:
            failure = self.apply(
                "S:FaultFailure",
                "Class",
                subject,
                stereotype_anomaly=[anomaly],
                faultFailureValue=each.value,
            )
        else:
            nested = self.tag(
                "anomaly", stereotype_anomaly=[anomaly], stereotype_errorModelPrototype=context
            )
            failure = self.apply("S:FaultFailure", "Class", subject, nested)
            content = f'<ownedRule><specification xmi:type="uml:LiteralString" value="{escape(each.value)}"/></ownedRule>'
        own = self.apply(
            "S:SafetyConstraint" if each.rate is None else "S:QuantitativeSafetyConstraint",
            "Class",
            (each.name,),
            asilValue=each.level,
            failureRate=each.rate,
            stereotype_constrainedFaultFailure=[subject],
        )
        return self.tag("packagedElement", content, xmi_type="uml:Class", **failure) + self.tag(
            "packagedElement", xmi_type="uml:Class", **own
        )


def cut_sets(document):
    """By hazard, as sets of sets."""
    hazards = asilkit.analyse(document).hazards
    return {each.name: set(map(frozenset, each.cut_sets())) for each in hazards}


def sets(*members):
    """`sets("a", "b c")` is {{a}, {b, c}}."""
    return {frozenset(each.split()) for each in members}


def warned(result, *words):
    return any(all(word in each.message for word in words) for each in result.warnings)


def failure_modes(document):
    return Architecture(document.model).failure_modes


def levels(document):
    return {name: mode.asil for name, mode in failure_modes(document).items()}


def as_papyrus(path):
    """An EAXML file element by element in the newer Papyrus profile, hazard analysis included."""
    root, applications = etree.parse(path).getroot(), []

    def camel(name):
        first, *others = re.sub("-(IREF|TREF|REF)S?$", "", name).lower().split("-")
        return first + "".join(each.capitalize() for each in others)

    def local(each):
        return etree.QName(each).localname

    def ids(references, suffix):
        return " ".join(_id(*each.text.strip().split("/")[1:]) + suffix for each in references)

    def convert(element, steps):
        if (name := element.findtext("{*}SHORT-NAME")) is None:
            return "".join(convert(each, steps) for each in element)
        kind = camel(f"-{local(element)}")
        steps = (
            *steps,
            f"{name}!" if kind == "ErrorBehavior" else name,
        )  # A fault may be its namesake.
        own, stereotype, nested, inner = "", "", "", ""
        for feature in element:
            role, ends = camel(local(feature)), [each for each in feature.iter() if not len(each)]
            if role in ("fromPort", "toPort", "anomaly"):
                context = [each for each in ends if local(each) == "ERROR-MODEL-PROTOTYPE-REF"]
                target = ids([each for each in ends if each not in context], ".app")
                nested += (
                    f'<{role} anomaly="{target}" errorModelPrototype="{ids(context, ".app")}"/>'
                )
            elif role == "faultFailureValue":
                literal = feature.findtext(".//{*}VALUE-REF").rpartition("/")[2]
                inner += f'<ownedRule><specification xmi:type="uml:LiteralString" value="{literal}"/></ownedRule>'
            elif kind in ("Refine", "DeriveRequirement") and role != "shortName":
                end = "client" if role in ("refinedBy", "derived") else "supplier"
                own += f' {end}="{ids(ends, "")}"'
            elif local(feature) == "TYPE-TREF":
                own += f' type="{ids(ends, "")}"'
            elif re.search("REFS?$", local(feature)) and role != "target":
                stereotype += f' {role}="{ids(ends, ".app")}"'
            elif not len(feature) and role not in ("shortName", "target"):
                stereotype += f" {role}={quoteattr(feature.text or '')}"
        inner += "".join(convert(each, steps) for each in element)
        if kind != "EaPackage":
            applications.append(
                f'<E:{kind} xmi:id="{_id(*steps)}.app" base_Element="{_id(*steps)}"{stereotype}>{nested}</E:{kind}>\n'
            )
        tag = "ownedAttribute" if kind == "ErrorModelPrototype" else "packagedElement"
        return f'<{tag} xmi:id="{_id(*steps)}" name="{name}"{own}>{inner}</{tag}>\n'

    content = convert(root, ())
    return (
        '<xmi:XMI xmlns:xmi="http://www.omg.org/spec/XMI/20110701" xmlns:uml="http://www.eclipse.org/uml2/4.0.0/UML"'
        f' xmlns:E="{PROFILE}/Dependability/ErrorModel/1">\n'
        f'<uml:Model xmi:id="_m" name="model">\n{content}</uml:Model>\n{"".join(applications)}</xmi:XMI>\n'
    )
