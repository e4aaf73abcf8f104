import pytest

import asilkit
from tests.support.architectures import levels_of
from tests.support.capella import CapellaProject, overlay_for


def upstream(path, hazard, **more):
    return {each.rpartition(".")[2] for each in levels_of(overlay_for(path, hazard, **more))}


def notices(path, hazard, **more):
    document = asilkit.load(overlay_for(path, hazard, **more))
    said = (each for each in document.warnings if each.code != "part-not-connected")
    return {each.code: [one.name for one in each.subjects] for each in said}


def chain(project=None):
    """`sense` feeds `act`, which feeds `show`."""
    project = project or CapellaProject()
    sense, act, show = map(project.function, ("sense", "act", "show"))
    project.flow(sense, act, "value")
    project.flow(act, show, "state")
    return project, sense, act, show


@pytest.mark.parametrize("version", ["1.4.0", "5.0.0", "7.0.0"])
def test_a_function_depends_on_its_senders_its_hosts_and_their_links(tmp_path, version):
    project, _, act, show = chain(CapellaProject(version=version))
    software, unit, battery, lamp = map(project.component, ("software", "unit", "battery", "lamp"))
    project.allocate(act, software)
    project.allocate(show, lamp)
    project.deploy(software, unit)
    project.link(project.pin(unit), project.pin(battery))
    path = project.write(tmp_path)
    assert upstream(path, "act") == {"sense", "act", "software", "unit", "battery"}
    assert upstream(path, software.get("id")) == {"software", "unit", "battery"}
    assert not notices(path, "act")


def test_a_link_that_is_handed_on_reaches_only_that_part(tmp_path):
    project = CapellaProject()
    rack, battery = map(project.component, ("rack", "battery"))
    board, _ = (project.component(name, rack) for name in ("board", "fan"))
    project.link(outer := project.pin(rack), project.pin(battery))
    assert upstream(project.write(tmp_path), "battery") == {"battery", "board", "fan"}
    project.link(outer, project.pin(board))
    assert upstream(project.write(tmp_path), "battery") == {"battery", "board"}


def test_an_exchange_on_a_function_with_children_concerns_them_all(tmp_path):
    project = CapellaProject()
    group, sink = map(project.function, ("group", "sink"))
    first, _ = (project.function(name, group) for name in ("first", "second"))
    output = project.port(group, "out", "out")
    project.exchange(output, project.port(sink, "in", "in"))
    project.exchange(project.port(first, "out", "out"), output)
    assert upstream(project.write(tmp_path), "sink") == {"sink", "first", "second"}


def two_units(orientations, carries=None):
    project = CapellaProject()
    left, right = map(project.component, ("left", "right"))
    project.deploy(task := project.component("task"), left)
    project.function("send", on=task)
    take = project.function("take", on=right)
    other = None
    if carries:
        sender = project.function("other", on=left if carries == "own" else None)
        other = project.flow(sender, take, "value")
    ports = map(project.component_port, (left, right), orientations)
    project.component_exchange(*ports, carries=other)
    return project


def test_a_component_exchange_that_carries_nothing_is_a_gap(tmp_path):
    path = two_units(("OUT", "IN")).write(tmp_path)
    assert upstream(path, "take") == {"take", "right"}
    assert notices(path, "take") == {"exchange-not-followed": ["signal"]}
    assert not notices(path, "take", options="follow-all-exchanges: true")
    path = two_units(("OUT", "IN"), carries="own").write(tmp_path)
    assert not notices(path, "take")
    assert "send" not in upstream(path, "take", options="follow-all-exchanges: true")


def test_an_exchange_from_a_component_that_only_relays_is_a_gap_too(tmp_path):
    path = two_units(("OUT", "IN"), carries="relayed").write(tmp_path)
    assert notices(path, "take") == {"exchange-not-followed": ["signal"]}
    assert "left" in upstream(path, "take", options="follow-all-exchanges: true")


@pytest.mark.parametrize(
    ("orientations", "rightwards", "leftwards"),
    [
        (("OUT", "IN"), True, False),
        (("IN", "OUT"), False, True),
        (("INOUT", "IN"), True, True),
        ((None, None), True, True),
    ],
)
def test_a_followed_exchange_joins_all_that_runs_at_its_ends(
    tmp_path, orientations, rightwards, leftwards
):
    path, options = two_units(orientations).write(tmp_path), "follow-all-exchanges: true"
    left, right = {"send", "task", "left"}, {"take", "right"}
    assert upstream(path, "take", options=options) == right | (left if rightwards else set())
    assert upstream(path, "send", options=options) == left | (right if leftwards else set())


def test_a_followed_exchange_goes_where_it_is_delegated_and_can_be_ignored(tmp_path):
    project = CapellaProject()
    box, sink = map(project.component, ("box", "sink"))
    inner, idle = (project.component(name, box) for name in ("inner", "idle"))
    project.function("send", on=inner)
    project.function("wait", on=idle)
    outer = project.component_port(box, "OUT")
    project.component_exchange(project.component_port(inner, "OUT"), outer, "delegation")
    project.component_exchange(outer, project.component_port(sink, "IN"))
    path, options = project.write(tmp_path), "follow-all-exchanges: true"
    assert notices(path, "sink") == {"exchange-not-followed": ["signal"]}
    assert upstream(path, "sink", options=options) == {"sink", "inner", "send"}
    ignores = "components: {sink: {ignores: {signal: unused}}}"
    assert upstream(path, "sink", options=options, statements=ignores) == {"sink"}


def test_a_delegation_to_a_component_that_no_function_explains_is_a_gap(tmp_path):
    project = CapellaProject()
    box, sink = map(project.component, ("box", "sink"))
    inner, idle = (project.component(name, box) for name in ("inner", "idle"))
    flow = project.flow(project.function("send", on=inner), project.function("take", on=sink), "x")
    outer = project.component_port(box, "OUT")
    project.component_exchange(outer, project.component_port(sink, "IN"), carries=flow)
    project.component_exchange(outer, project.component_port(inner, "OUT"))
    assert not notices(project.write(tmp_path), "take")
    project.component_exchange(outer, project.component_port(idle, "OUT"))
    assert list(notices(project.write(tmp_path), "take")) == ["exchange-not-followed"]


def test_a_function_runs_on_every_part_of_its_component_and_an_end_can_name_one(tmp_path):
    project = CapellaProject()
    unit, battery = project.component("unit", parts=["a", "b"]), project.component("battery")
    project.function("act", on=unit)
    ends = {"port": project.pin(unit), "part": project.parts_of(unit)[0]}
    end = project.add(project.components, "ownedPhysicalLinkEnds", "cs:PhysicalLinkEnd", **ends)
    project.link(project.pin(battery), end).append(end)
    path = project.write(tmp_path)
    assert upstream(path, "act") == {"act", "a", "b", "battery"}
    assert upstream(path, "battery") == {"a", "battery"}


def test_a_link_within_a_shared_component_does_not_join_its_instances(tmp_path):
    project = CapellaProject()
    rack = project.component("rack", parts=["a", "b"])
    project.link(*(project.pin(project.component(name, rack)) for name in "xy"), owner=rack)
    assert set(levels_of(overlay_for(project.write(tmp_path), "a.x"))) == {"a.x", "a.y"}


def test_a_component_has_the_functions_of_the_one_that_it_inherits_from(tmp_path):
    project = CapellaProject()
    base, heir = project.component("base", parts=[]), project.component("heir")
    project.add(heir, "ownedGeneralizations", "capellacore:Generalization", super=base, sub=heir)
    project.function("act", on=base)
    assert upstream(project.write(tmp_path), "act") == {"act", "base", "heir"}


@pytest.mark.parametrize("record_is_in_library", [False, True])
def test_replicas_of_one_record_are_one_design(tmp_path, record_is_in_library):
    project, library = CapellaProject(), CapellaProject(name="shared parts")
    project.use(library)
    vote, left, right = map(project.function, ("vote", "left", "right"))
    project.flow(left, vote, "a")
    project.flow(right, vote, "b")

    def gaps():
        statements = "components: {vote: {redundant: [[a, b]]}}"
        overlay = overlay_for(project.write(tmp_path), "vote", statements)
        return [each.code for each in asilkit.allocate(asilkit.load(overlay)).gaps]

    assert not gaps()
    home = library if record_is_in_library else project
    link = home.record(home.function("sensor"))
    project.replica(left, link)
    project.replica(right, link)
    assert gaps()[-1] == "decomposed-between-copies"


def with_library():
    project, library = chain()[0], CapellaProject(name="shared parts")
    project.use(library)
    clock, tick = map(library.function, ("clock", "tick"))
    library.flow(clock, tick, "pulse")
    project.exchange(library.port(tick, "time", "out"), project.functions[0])
    return project


def test_failures_pass_through_fragments_and_libraries(tmp_path):
    project = with_library()
    project.fragment(project.functions[1])
    assert upstream(project.write(tmp_path), "act") == {"clock", "tick", "sense", "act"}


def test_a_missing_library_is_refused_until_it_is_named(tmp_path):
    path = with_library().write(tmp_path)
    (tmp_path / "shared parts").rename(tmp_path / "moved")
    overlay = overlay_for(path, "act")
    with pytest.raises(
        asilkit.InputError, match=r"shared parts\.capella', which is missing"
    ) as error:
        asilkit.load(overlay)
    assert (error.value.location.file, error.value.location.line) == (str(path), 6)
    files = "[system.capella, ../moved/shared parts.capella]"
    overlay.write_text(overlay.read_text().replace("system.capella", files))
    assert "clock" in levels_of(overlay)
    chain()[0].write(tmp_path)
    with pytest.raises(asilkit.InputError, match="does not refer to a file of this name"):
        asilkit.load(overlay)


def test_a_library_is_found_by_its_place_in_the_workspace(tmp_path):
    path = with_library().write(tmp_path)
    path.write_text(path.read_text().replace(" ../", " platform:/resource/"))
    assert "clock" in upstream(path, "act")


@pytest.mark.parametrize(
    ("role", "code"),
    [
        *(
            (each, "end-unresolved")
            for each in ("source", "targetElement", "deployedElement", "linkEnds")
        ),
        ("abstractType", "type-unresolved"),
    ],
)
def test_a_reference_that_leads_nowhere_is_blocking(tmp_path, role, code):
    project, _, act, _ = chain()
    software, unit = map(project.component, ("software", "unit"))
    project.allocate(act, software)
    project.deploy(software, unit)
    project.link(project.pin(unit), project.pin(software))
    path = project.write(tmp_path)
    path.write_text(path.read_text().replace(f' {role}="#', f' {role}="#gone', 1))
    analysis = asilkit.analyse(asilkit.load(overlay_for(path, "act")))
    assert code in [each.code for each in analysis.blocking]


def test_only_the_chosen_layer_is_read(tmp_path, cli):
    project = chain()[0]
    project.add_layer("logical")
    path = project.write(tmp_path)
    assert cli("init", path).code == 0
    assert "root: physical" in path.with_name("system.safety.yaml").read_text()
    project.exchange(project.function("think"), None)
    project.write(tmp_path)
    assert not notices(path, "act")
    assert list(notices(path, "think", root="logical")) == ["end-unresolved"]
    path.with_name("system.safety.yaml").unlink()
    assert "physical (3 parts), logical (1 part)" in cli("init", path).err


def test_files_that_cannot_be_read_say_why(tmp_path):
    def refusal(path, **more):
        with pytest.raises(asilkit.InputError) as error:
            asilkit.load(overlay_for(path, "act", **more))
        return error.value.message

    assert "Capella 1.3.0" in refusal(chain(CapellaProject(version="1.3.0"))[0].write(tmp_path))
    project, sense, act, _ = chain()
    project.fragment(act)
    path = project.write(tmp_path)
    assert "no option 'variations'" in refusal(path, options="variations: {a: b}")
    (fragment,) = path.parent.glob("fragments/*")
    assert "only a fragment" in refusal(fragment)
    fragment.write_text(fragment.read_text().replace(act.get("id"), "other"))
    assert "not the root of a fragment" in refusal(path)
    fragment.write_text(fragment.read_text().replace("other", sense.get("id")))
    assert "two elements have the id" in refusal(path)
    fragment.unlink()
    assert "which is missing" in refusal(path)
