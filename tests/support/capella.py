"""Small Capella projects, built element by element, and a System as one."""

import uuid
from urllib.parse import quote

from lxml import etree

XSI_TYPE = "{http://www.w3.org/2001/XMLSchema-instance}type"
_DATA = "org.polarsys.capella.core.data."
_LAYERS = {
    "system": ("ctx", "SystemAnalysis", "System"),
    "logical": ("la", "LogicalArchitecture", "Logical"),
    "physical": ("pa", "PhysicalArchitecture", "Physical"),
}


def _namespaces(version):
    packages = {each: each for each in ("cs", "ctx", "fa", "la", "pa")}
    packages |= {"capellamodeller": "modeller", "capellacore": "core"}
    packages |= {"pa.deployment": "pa/deployment", "information.datavalue": "information/datavalue"}
    site = "http://www.polarsys.org/capella"
    return {
        "xmi": "http://www.omg.org/XMI",
        "xsi": XSI_TYPE[1:].partition("}")[0],
        **{each: f"{site}/common/{each}/{version}" for each in ("libraries", "re")},
        **{_DATA + prefix: f"{site}/core/{each}/{version}" for prefix, each in packages.items()},
    }


class CapellaProject:
    """One layer. A reference is kept as an element until `texts` knows which file each one is in."""

    def __init__(self, layer="physical", name="system", version="7.0.0", layer_name=None):
        self.name, self.version, self._count, self._references = name, version, 0, []
        self.path = f"{name}/{name}.capella"
        namespaces = _namespaces(version)
        project = etree.QName(namespaces[f"{_DATA}capellamodeller"], "Project")
        self.root = etree.Element(project, nsmap=namespaces, id=self._id(), name=name)
        self.root.set(f"{{{namespaces['xmi']}}}version", "2.0")
        self.information = self.add(self.root, "ownedExtensions", "libraries:ModelInformation")
        self.model = self.add(
            self.root, "ownedModelRoots", "capellamodeller:SystemEngineering", name
        )
        self._catalogue = self.add(self.model, "ownedExtensions", "re:RecCatalog", "REC Catalog")
        self._libraries, self._fragments, self._records = [], {}, {}
        self.add_layer(layer, layer_name)

    def add_layer(self, layer, name=None):
        """Further elements go into it."""
        self._prefix, kind, self._word = prefix, _, word = _LAYERS[layer]
        name = name or f"{word} Architecture"
        architecture = self.add(self.model, "ownedArchitectures", f"{prefix}:{kind}", name)
        package = self.add(
            architecture, "ownedFunctionPkg", f"{prefix}:{word}FunctionPkg", "Functions"
        )
        self.functions = self.add(
            package, f"owned{word}Functions", f"{prefix}:{word}Function", f"Root {word} Function"
        )
        self.components = self.add(
            architecture, f"owned{word}ComponentPkg", f"{prefix}:{word}ComponentPkg", "Structure"
        )

    def _id(self):
        self._count += 1
        return str(uuid.uuid5(uuid.NAMESPACE_DNS, f"{self.name}{self._count}"))

    def add(self, parent, role, kind, name=None, /, **attributes):
        prefix = "" if kind.startswith(("re:", "libraries:")) else _DATA
        element = etree.SubElement(parent, role, {XSI_TYPE: prefix + kind, "id": self._id()})
        for key, value in {"name": name, **attributes}.items():
            if isinstance(value, str):
                element.set(key, value)
            elif value is not None:
                self._references.append(
                    (element, key, value if isinstance(value, list) else [value])
                )
        return element

    def function(self, name, parent=None, on=None):
        parent = self.functions if parent is None else parent
        function = self.add(parent, "ownedFunctions", f"{self._prefix}:{self._word}Function", name)
        if on is not None:
            self.allocate(function, on)
        return function

    def allocate(self, function, component):
        ends = {"targetElement": function, "sourceElement": component}
        return self.add(
            component, "ownedFunctionalAllocation", "fa:ComponentFunctionalAllocation", **ends
        )

    def port(self, function, name, direction):
        return self.add(
            function, f"{direction}puts", f"fa:Function{direction.title()}putPort", name
        )

    def exchange(self, source, target, name="exchange"):
        ends = {"source": source, "target": target}
        return self.add(
            self.functions, "ownedFunctionalExchanges", "fa:FunctionalExchange", name, **ends
        )

    def flow(self, sender, receiver, name):
        """A functional exchange with a port of its name at each end."""
        return self.exchange(self.port(sender, name, "out"), self.port(receiver, name, "in"), name)

    def component(self, name, parent=None, parts=None, **attributes):
        """With `parts`, these are its parts' names. Else it has one, as Capella makes it."""
        parent = self.components if parent is None else parent
        kind = f"{self._prefix}:{self._word}Component"
        component = self.add(parent, f"owned{self._word}Components", kind, name, **attributes)
        for each in [name] if parts is None else parts:
            self.part(each, component, parent)
        return component

    def part(self, name, component, parent=None):
        is_outermost = parent is None or parent is self.components
        parent, role = (
            (self.components, "ownedParts") if is_outermost else (parent, "ownedFeatures")
        )
        return self.add(parent, role, "cs:Part", name, abstractType=component)

    def parts_of(self, component):
        return [
            e
            for e, key, targets in self._references
            if key == "abstractType" and component in targets
        ]

    def deploy(self, guest, host):
        (deployed,), (location,) = self.parts_of(guest), self.parts_of(host)
        ends = {"deployedElement": deployed, "location": location}
        return self.add(
            location, "ownedDeploymentLinks", "pa.deployment:PartDeploymentLink", **ends
        )

    def pin(self, component, name="PP 1"):
        return self.add(component, "ownedFeatures", "cs:PhysicalPort", name)

    def link(self, first, second, name="link", owner=None):
        owner = self.components if owner is None else owner
        return self.add(
            owner, "ownedPhysicalLinks", "cs:PhysicalLink", name, linkEnds=[first, second]
        )

    def component_port(self, component, orientation=None):
        return self.add(
            component, "ownedFeatures", "fa:ComponentPort", "CP 1", orientation=orientation
        )

    def component_exchange(self, source, target, name="signal", carries=None):
        ends = {"source": source, "target": target}
        exchange = self.add(
            self.components, "ownedComponentExchanges", "fa:ComponentExchange", name, **ends
        )
        if carries is not None:
            kind = "ComponentExchangeFunctionalExchangeAllocation"
            self.add(
                exchange,
                f"owned{kind}s",
                f"fa:{kind}",
                targetElement=carries,
                sourceElement=exchange,
            )
        return exchange

    def record(self, original):
        """The record's link to an element, which replicas name as their origin."""
        if original not in self._records:
            record = self.add(
                self._catalogue, "ownedElements", "re:CatalogElement", original.get("name")
            )
            self._records[original] = self.add(
                record, "ownedLinks", "re:CatalogElementLink", source=record, target=original
            )
        return self._records[original]

    def replica(self, copy, link):
        replica = self.add(
            self._catalogue,
            "ownedElements",
            "re:CatalogElement",
            copy.get("name"),
            origin=link.getparent(),
        )
        replica.set("kind", "RPL")
        return self.add(
            replica, "ownedLinks", "re:CatalogElementLink", source=replica, target=copy, origin=link
        )

    def use(self, library):
        self._libraries.append(library)
        self.add(
            self.information,
            "ownedReferences",
            "libraries:LibraryReference",
            library=library.information,
        )

    def fragment(self, element):
        self._fragments[element] = f"fragments/{element.get('name')} part.capellafragment"

    def _file_of(self, element):
        """Relative to the project's folder."""
        for library in self._libraries:
            if element.getroottree().getroot() is library.root:
                return f"../{library.path}"
        around = (self._fragments.get(each) for each in (element, *element.iterancestors()))
        return next(filter(None, around), f"{self.name}.capella")

    def _reference(self, holder, target):
        here, there = self._file_of(holder), self._file_of(target)
        if here == there:
            return f"#{target.get('id')}"
        way = "../" * here.startswith("fragments/") + there
        return f"{target.get(XSI_TYPE)} {quote(way)}#{target.get('id')}"

    def texts(self):
        """Each file's text by its path. A fragment declares only the prefixes that it uses."""
        for element, key, targets in self._references:
            element.set(key, " ".join(self._reference(element, each) for each in targets))
        whole = etree.fromstring(etree.tostring(self.root))
        copies = dict(zip(self.root.iter(), list(whole.iter()), strict=True))
        texts = {f"{self.name}.capella": whole}
        for element, path in self._fragments.items():
            stub, kind = copies[element], element.get(XSI_TYPE)
            prefix, _, name = kind.partition(":")
            used = {each.get(XSI_TYPE).partition(":")[0] for each in stub.iter()} | {"xsi"}
            namespaces = {key: uri for key, uri in self.root.nsmap.items() if key in used}
            texts[path] = etree.Element(etree.QName(namespaces[prefix], name), nsmap=namespaces)
            texts[path].attrib.update({k: v for k, v in stub.items() if k != XSI_TYPE})
            texts[path].extend(list(stub))
            stub.clear()
            href = self._reference(element.getparent(), element).partition(" ")[2]
            stub.attrib.update({XSI_TYPE: kind, "href": href})
        head = f'<?xml version="1.0" encoding="UTF-8"?>\n\n<!--Capella_Version_{self.version}-->\n'
        for each in texts.values():
            etree.indent(each)
        return {
            path: head + etree.tostring(each, encoding="unicode") + "\n"
            for path, each in texts.items()
        }

    def write(self, workspace):
        """It and its libraries, each in a folder of its name. Gives the path of its main file."""
        for library in self._libraries:
            library.write(workspace)
        for name, text in self.texts().items():
            (path := workspace / self.name / name).parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(text.encode())
        return workspace / self.path


def overlay_for(path, hazard, statements="", options="", root="physical"):
    """Write an overlay beside a project, with one hazard of ASIL D."""
    overlay = path.with_name(f"{root}.safety.yaml")
    head = f"asilkit: 1\narchitecture: {{file: {path.name}, root: {root}, {options}}}\n"
    overlay.write_text(f"{head}hazards: {{H: {{asil: D, cause: 'ANY({hazard})'}}}}\n{statements}\n")
    return overlay


def second_reading(path, **options):
    """The project as capellambse reads it, which needs the two files that Capella keeps beside it."""
    import capellambse

    names = [each.relative_to(path.parent).as_posix() for each in path.parent.rglob("*.capella*")]
    resources = "".join(
        f"<semanticResources>{quote(each)}</semanticResources>" for each in ["for-test.afm", *names]
    )
    version = etree.parse(path).getroot().tag.partition("}")[0].rpartition("/")[2]
    path.with_name("for-test.afm").write_text(
        '<metadata:Metadata xmlns:metadata="http://www.polarsys.org/kitalpha/ad/metadata/1.0.0">'
        f'<viewpointReferences vpId="org.polarsys.capella.core.viewpoint" version="{version}"/></metadata:Metadata>'
    )
    (entry := path.with_name("for-test.aird")).write_text(
        f'<viewpoint:DAnalysis xmlns:viewpoint="http://www.eclipse.org/sirius/1.1.0" uid="_a">{resources}</viewpoint:DAnalysis>'
    )
    return capellambse.MelodyModel(entry, **options)


def capella(system, role):
    """Each instance is a function. Capella delegates no function's port, so a wired one is a function too."""
    project = CapellaProject(layer_name=system.root.name)
    functions, ends = {(): project.functions}, {}
    for path, block in system.root.instances():
        if path:
            functions[path] = project.function(path[-1], functions[path[:-1]])
        wired = {end for each in block.connectors for end in each}
        for name, direction in block.ports.items():
            owner, sides = functions[path], ["in", "out"] if direction == "inout" else [direction]
            if name in wired or not path:
                owner, sides = project.function(" ".join(["port", *path, name])), ["in", "out"]
            ports = [project.port(owner, name, each) for each in sides]
            ends[path, name] = ports[0], ports[-1]
    for path, block in system.root.instances():
        for connector in block.connectors:
            first, second = (
                ends[(*path, *each.split(".")[:-1]), each.split(".")[-1]] for each in connector
            )
            roles = tuple(role(block, each) for each in connector)
            if roles != ("in", "out"):
                project.exchange(first[1], second[0])
            if roles != ("out", "in"):
                project.exchange(second[1], first[0])
    wired = {end for each in system.root.connectors for end in each}
    for name, direction in system.root.ports.items():
        for part in system.root.parts if direction == "inout" and name not in wired else ():
            project.exchange(ends[(), name][1], functions[part,])
            project.exchange(functions[part,], ends[(), name][0])
    if system.hardware:
        nodes = {name: project.component(name, nature="NODE") for name in system.hardware.parts}
        for wire in system.hardware.connectors:
            project.link(
                *(project.pin(nodes[each.split(".")[0]], each.split(".")[1]) for each in wire)
            )
        for guest, host in system.hosts:
            project.allocate(functions[guest,], nodes[host])
    return project.texts()["system.capella"]
