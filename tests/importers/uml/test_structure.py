"""What is read from SysML and UML, as shown by the parts that an empty overlay puts at ASIL D."""

import io
import zipfile

import pytest

import asilkit
from tests.support.uml import Uml, chain, overlay

CHAIN = {"sensor", "control", "motor"}


@pytest.fixture
def read(write):
    def read_model(model, **options):
        write(model if isinstance(model, str) else model.text(), "model.uml")
        return asilkit.load(write(overlay(**options), "model.safety.yaml"))

    return read_model


def upstream(document):
    modes = {
        each for cut_set in asilkit.analyse(document).hazards[0].cut_sets() for each in cut_set
    }
    return {each.removesuffix(".Fault") for each in modes if each.endswith(".Fault")}


def parts(document):
    return {each.name for each in document.model.system.implementations[0].components}


def but_the_lamp(document):
    """The warnings, without the one that the chain's lamp is joined to nothing."""
    return [each for each in document.warnings if each.code != "part-not-connected"]


def warnings(document, kind):
    return " ".join(each.message for each in but_the_lamp(document) if each.kind == kind)


def test_connectors_are_followed_whichever_end_comes_first(read):
    document = read(chain())
    assert upstream(document) == CHAIN
    assert upstream(read(chain(), cause="control.demand")) == {"sensor", "control"}
    assert warnings(document, "gap") == warnings(document, "blocking") == ""


def with_lamp_port(**options):
    """The lamp has a port `p` that is joined to the control's output, and is made by the caller."""
    model = chain()
    model.interface("Sends", level="out")
    model.interface("Takes", level="in")
    model.interface("Both", a="in", b="out")
    model.interface("Unsaid", level=None)
    model.add(model.interface("Heir"), "generalization", "Generalization", general="Takes")
    model.link(
        model.add(model.interface("Orphan", level="in"), "generalization", "Generalization"),
        "general",
        "lost.uml#x",
    )
    model.add(model.interface("Serves", level="in"), "ownedOperation", "Operation")
    model.port(model.interface("Nests"), "inner", type="Sends", isConjugated="true")
    model.port(model.interface("Endless", level="in"), "inner", type="Endless")
    model.packaged("DataType", "Data")
    model.part("Data", "field", aggregation=None)
    model.port("Lamp", "p", **options)
    model.connect("Top", "Top.lamp Lamp.p", "Top.control Control.demand")
    return model


@pytest.mark.parametrize(
    ("port", "only_receives"),
    [
        ({"direction": "in"}, True),
        ({"direction": "in", "type": "Data"}, True),
        ({"type": "Takes"}, True),
        ({"type": "Takes", "direction": "inout"}, True),
        ({"type": "Sends", "isConjugated": "true"}, True),
        ({"type": "Heir"}, True),
        ({"type": "Nests"}, True),
        ({"type": "Endless"}, True),
        ({}, False),
        ({"direction": "inout"}, False),
        ({"direction": "in", "isConjugated": "true"}, False),
        ({"direction": "in", "type": "Sends"}, False),
        ({"type": "Takes", "isConjugated": "true"}, False),
        ({"type": "Nests", "isConjugated": "true"}, False),
        *(
            ({"type": each}, False)
            for each in ("Both", "Unsaid", "Orphan", "Serves", "Data", "Lost")
        ),
    ],
    ids=str,
)
def test_a_port_is_one_way_only_if_all_that_passes_it_is(read, port, only_receives):
    assert ("lamp" not in upstream(read(with_lamp_port(**port)))) == only_receives


def test_an_end_may_lie_deep_inside_or_on_a_nested_port(read):
    model = chain()
    model.port(model.block("Plug"), "pin")
    model.port(model.block("Fuse"), "plug", type="Plug")
    model.block("Box", parts={"fuse": "Fuse", "spare": "Fuse"})
    model.part("Top", "box", "Box")
    model.connect("Top", "Top.box Box.fuse Fuse.plug Plug.pin", "Top.motor Motor.demand")
    assert upstream(read(model)) == CHAIN | {"box.fuse"}


@pytest.mark.parametrize(
    "fields", [{}, {"kind": "Lamp", "aggregation": None}, {"aggregation": None}]
)
def test_a_property_that_is_connected_is_a_part_even_if_it_is_untyped_or_not_composite(
    read, fields
):
    model = chain()
    model.connect("Top", model.part("Top", "extra", **fields), "Top.sensor")
    document = read(model)
    assert upstream(document) == CHAIN | {"extra"}
    assert ("a reference is taken for a part" in warnings(document, "gap")) == ("kind" in fields)


def test_values_constraints_and_plain_references_are_no_parts(read):
    model = chain()
    model.part("Top", "mass", model.packaged("DataType", "Mass"))
    model.link(
        model.part("Top", "name"),
        "type",
        "pathmap://UML_LIBRARIES/UMLPrimitiveTypes.library.uml#String",
    )
    model.part("Top", "owner", "Lamp", aggregation=None)
    model.part("Top", "sum", model.block("Sum", stereotype="ConstraintBlock"))
    model.connect("Top", "Top.mass", f"Top.sum {model.part('Sum', 'total', 'Mass')}")
    document = read(model)
    assert parts(document) == CHAIN | {"lamp"}
    assert "of the kind Connector is not read" in warnings(document, "gap")


def test_values_that_are_bound_to_each_other_carry_failures(read):
    model = chain()
    model.packaged("DataType", "Volts")
    ends = (
        f"Top.{each.lower()} {model.part(each, 'volts', 'Volts')}" for each in ("Lamp", "Sensor")
    )
    model.connect("Top", *ends)
    assert upstream(read(model)) == CHAIN | {"lamp"}


def test_a_part_may_be_an_end_that_its_association_owns(read):
    model = chain()
    association = model.packaged("Association", memberEnd="whole cable")
    model.add(association, "ownedEnd", "Property", "whole", type="Top")
    model.add(
        association,
        "ownedEnd",
        "Property",
        "cable",
        name="cable",
        type="Lamp",
        aggregation="composite",
    )
    assert "cable" in parts(read(model))


def test_members_are_inherited_and_redefined(read):
    model = chain()
    model.block("Twin", parts={"first": "Lamp", "second": "Lamp"})
    model.add("Twin", "generalization", "Generalization", general="Sensor")
    model.port("Twin", "value", redefinedPort="Sensor.value")
    model.add(model.block("Variant"), "generalization", "Generalization", general="Top")
    model.part("Variant", "twin", "Twin", aggregation=None, redefinedProperty="Top.sensor")
    assert upstream(read(model, root="Variant")) == {
        "twin.first",
        "twin.second",
        "control",
        "motor",
    }


def test_an_end_that_names_only_a_port_means_each_part_that_has_it(read):
    model = chain()
    model.part("Top", "other", "Lamp")
    model.connect("Top", model.port("Lamp", "glow", "out"), "Top.motor Motor.demand")
    assert upstream(read(model)) == CHAIN | {"lamp", "other"}


@pytest.mark.parametrize(
    "ends", [["Top.lamp lost"], ["lost Sensor.value"], ["Loose.p"], []], ids=str
)
def test_an_end_that_does_not_resolve_is_blocking(read, ends):
    model = chain()
    model.port(model.block("Loose"), "p")
    model.connect("Top", "Top.motor Motor.demand", *ends)
    assert warnings(read(model), "blocking")


@pytest.mark.parametrize("is_in_use", [True, False])
@pytest.mark.parametrize("lost", ["type", "general", "supplier", "informationSource"])
def test_what_lies_in_a_missing_file_is_blocking_under_the_root(read, lost, is_in_use):
    model = chain()
    owner = "Lamp" if is_in_use else model.block("Unused")
    add = {
        "type": lambda: model.part(owner, "bulb"),
        "general": lambda: model.add(owner, "generalization", "Generalization"),
        "supplier": lambda: model.allocate(owner, None),
        "informationSource": lambda: model.flow(None, owner),
    }
    model.link(add[lost](), lost, "lost.uml#x")
    assert bool(warnings(read(model), "blocking")) == is_in_use


def test_a_file_that_the_model_refers_to_is_read_too_even_if_it_has_the_same_ids(read, write):
    library = chain()
    write(library.text(), "library.uml")
    model = chain()
    model.link(model.part("Top", "copy"), "type", "library.uml#Top")
    model.connect("Top", "Top.copy", "Top.sensor")
    assert upstream(read(model)) == CHAIN | {f"copy.{each}" for each in (*CHAIN, "lamp")}


@pytest.mark.parametrize(
    ("source", "target"),
    [("Top.lamp", "Top.sensor"), ("Lamp", "Sensor"), ("Lamp.glow", "Control.value")],
)
def test_a_flow_carries_failures_between_parts_types_or_ports(read, source, target):
    model = chain()
    model.port("Lamp", "glow", "out")
    model.flow(source, target)
    assert upstream(read(model)) == CHAIN | {"lamp"}


def test_a_flow_runs_one_way_and_within_each_instance_of_its_innermost_owner(read):
    model = chain()
    model.flow("Top.sensor", "Top.lamp")
    model.flow("Top.lamp", "Top.control")
    model.block("Pair", parts={"left": "Top", "right": "Top"})
    assert upstream(read(model, root="Pair", cause="left.lamp")) == {"left.sensor", "left.lamp"}


def test_a_flow_between_the_ports_of_one_type_joins_its_instances(read):
    model = chain()
    model.part("Top", "peer", "Control")
    model.flow("Control.demand", "Control.value")
    assert upstream(read(model)) == CHAIN | {"peer"}


def test_classes_that_are_nested_in_place_of_parts_are_parts(read):
    model = Uml()
    model.block("Top")
    for name in ("Tank", "Heater", "Note"):
        model.add("Top", "nestedClassifier", "Class", name, name=name)
    model.flow(model.port("Tank", "level", "out"), model.port("Heater", "level", "in"))
    document = read(model, cause="Heater")
    assert upstream(document) == parts(document) == {"Tank", "Heater"}


def test_a_flow_with_too_many_places_is_refused(read):
    model, inner = chain(), "Lamp"
    for depth in range(12):
        inner = model.block(f"Level{depth}", parts={"a": inner, "b": inner})
    model.flow("Lamp", "Sensor")
    with pytest.raises(asilkit.InputError, match="more than 1,000 places"):
        read(model)


@pytest.mark.parametrize(
    ("client", "supplier"),
    [("Top.control", "Top.lamp"), ("Control", "Lamp"), ("Control.value", "Lamp.pin")],
)
def test_an_allocation_makes_a_host(read, client, supplier):
    model = chain()
    model.port("Lamp", "pin", "out")
    model.allocate(client, supplier)
    assert upstream(read(model)) == CHAIN | {"lamp"}


@pytest.mark.parametrize("host", ["Hardware.ecu", "Ecu"])
def test_a_host_in_another_architecture_brings_its_supply_if_it_is_named_as_a_part(read, host):
    model = chain()
    model.block("Hardware", parts={"ecu": model.block("Ecu"), "battery": None})
    model.connect("Hardware", "Hardware.battery", "Hardware.ecu")
    model.allocate("Control", host)
    document = read(model)
    assert upstream(document) == CHAIN | ({"Ecu"} if host == "Ecu" else {"ecu", "battery"})
    assert ("connections outside the root are left out" in warnings(document, "gap")) == (
        host == "Ecu"
    )


def test_a_deployment_hosts_what_its_artifact_manifests(read):
    model = chain()
    model.part("Top", "ecu", model.packaged("Node", "Ecu"))
    model.add(
        model.packaged("Artifact", "Image"),
        "manifestation",
        "Manifestation",
        client="Image",
        supplier="Control",
    )
    model.add("Ecu", "deployment", "Deployment", client="Ecu", supplier="Image")
    assert upstream(read(model)) == CHAIN | {"ecu"}


@pytest.mark.parametrize("relation", ["usage", "interface", "association", "flow", "carrier"])
def test_a_relationship_that_is_not_followed_is_a_gap(read, relation):
    model = chain()
    if relation == "usage":
        model.packaged("Usage", client="Control", supplier="Lamp")
    elif relation == "interface":
        model.packaged("Usage", client="Control", supplier=model.packaged("Interface", "Light"))
        model.add(
            "Lamp", "interfaceRealization", "InterfaceRealization", client="Lamp", supplier="Light"
        )
    elif relation == "association":
        ends = model.part("Control", "l", "Lamp", None), model.part("Lamp", "c", "Control", None)
        model.packaged("Association", memberEnd=" ".join(ends))
    elif relation == "flow":
        model.flow(model.block("Outside"), "Control")
    else:
        model.allocate(model.connect("Top", "Top.sensor", "Top.control"), "Top.lamp")
    assert "element-ignored" in [each.code for each in read(model).warnings]


def gaps(document):
    return {each.code for each in but_the_lamp(document) if each.kind == "gap"}


@pytest.mark.parametrize("host", ["Top.lamp", "Top.control"])
@pytest.mark.parametrize("metaclass", ["Activity", "Operation"])
def test_behaviour_that_is_allocated_outside_its_block_is_a_gap(read, metaclass, host):
    model = chain()
    model.allocate(model.add("Top", "owned", metaclass), host)
    assert not gaps(read(model))
    model.allocate(model.add("Motor", "owned", metaclass), host)
    assert gaps(read(model)) == {"element-ignored"}


@pytest.mark.parametrize("slip", ["host", "stereotype", "harness", "full port"])
def test_what_hides_a_host_or_a_part_is_a_gap(read, slip):
    model = chain()
    if slip == "host":
        model.allocate("Top.control", model.packaged("InstanceSpecification", "ecu"))
    elif slip == "stereotype":
        model.packaged("Abstraction", client="Top.control", supplier="Top.lamp")
    elif slip == "harness":
        model.part(model.packaged("AssociationClass", "Harness"), "cable")
        model.connect("Top", "Top.sensor Sensor.value", "Top.motor Motor.demand", type="Harness")
    else:
        plug = model.block("Plug", parts={"transceiver": None})
        model.apply("FullPort", model.port("Motor", "bus", type=plug), "Port")
    assert gaps(read(model)) == {"element-ignored"}


@pytest.mark.parametrize("bound", ["lowerValue", "upperValue"])
def test_a_part_that_may_be_absent_is_marked(read, bound):
    model = chain()
    model.add("Top.motor", bound, "LiteralInteger", value="1")
    model.add("Top.sensor", bound, "LiteralInteger")
    marked = [each for each in read(model).architecture().instances if each.narrowings]
    assert [(each.name, each.narrowings[0].kind.name) for each in marked] == [
        ("sensor", "OPTIONAL")
    ]


@pytest.mark.parametrize(
    ("source", "target"),
    [("Lamp.p", "Control.demand"), ("Top.lamp", "Top.control"), ("Lamp", "Control")],
)
def test_a_flow_against_the_ports_of_its_connector_makes_that_two_way(read, source, target):
    model = chain()
    ends = f"Top.lamp {model.port('Lamp', 'p', 'in')}", "Top.control Control.demand"
    connector = model.connect("Top", *ends)
    model.flow(target, source, realizingConnector=connector)
    assert upstream(read(model)) == CHAIN
    model.flow(source, target, realizingConnector=connector)
    assert upstream(read(model)) == CHAIN | {"lamp"}


def test_a_type_is_one_design_with_a_base_that_is_in_use(read, write):
    model = chain()
    model.add(model.block("Revised"), "generalization", "Generalization", general="Sensor")
    model.part("Top", "spare", "Revised")
    model.connect(
        "Top", "Top.spare Sensor.value", f"Top.control {model.port('Control', 'b', 'in')}"
    )
    write('[allocation]\nsame-design-by = ["same-type"]', "asilkit.toml")
    document = read(model, more="components: {control: {redundant: [[value, b]]}}")
    levels = asilkit.allocate(document).levels
    assert levels["sensor.Fault"] is levels["spare.Fault"] is asilkit.Asil.D


def test_init_takes_the_goals_of_a_projects_own_stereotype(cli, write):
    model = chain()
    model.apply("SafetyGoal", model.packaged("Class", "NoRunaway"), "Class", ASIL_Level="ASIL_C")
    model.apply("SafetyGoal", model.packaged("Class", "Open"), "Class", ASIL_Level="tbd")
    path = write(model.text(), "model.uml")
    assert cli("init", path).code == 0
    text = path.with_name("model.safety.yaml").read_text()
    assert all(each in text for each in ("NoRunaway", "asil: C", "Open"))


def cameo(text):
    """An archive whose model has Cameo's namespace, quotes and references."""
    text = text.replace("http://www.eclipse.org/uml2/5.0.0/UML", "uml_namespace")
    text = text.replace(' role="Sensor.value"/>', '><role xmi:idref="Sensor.value"/></end>')
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as members:
        members.writestr("Records.properties", "")
        members.writestr("com.nomagic.magicdraw.uml_model.model", text.replace('"', "'"))
    return archive.getvalue()


@pytest.mark.parametrize("href", ["Parts.mdzip#Bulbs", "local:/PROJECT-1?resource=model#Bulbs"])
def test_a_cameo_project_is_read_with_those_that_it_uses_and_never_written(cli, write, href):
    model, library = chain(), Uml()
    library.block("Bulbs", parts={"bulb": None})
    model.link(model.part("Top", "bulbs"), "type", href)
    model.connect("Top", "Top.bulbs", "Top.sensor")
    archive = write(content := cameo(model.text()), "model.mdzip")
    assert warnings(asilkit.load(write(overlay("model.mdzip"), "model.safety.yaml")), "blocking")

    write(cameo(library.text()), "used.mdzip")
    path = write(overlay("[model.mdzip, used.mdzip]"), "model.safety.yaml")
    assert upstream(asilkit.load(path)) == CHAIN | {"bulbs.bulb"}
    assert cli("allocate", path, "--write").code == cli("check", path).code == 0
    assert archive.read_bytes() == content
