import pytest

import asilkit
from asilkit.documents.snapshot import differences
from asilkit.metamodel.ecore import all_contents
from asilkit.metamodel.instances import Architecture
from asilkit.metamodel.paths import ModelPaths
from asilkit.metamodel.safety import Connection, FailureMode
from tests.conftest import EXAMPLE_MODELS, EXAMPLES

RELEASED = EXAMPLES.parent / "tests" / "released"
MODELS = [*EXAMPLE_MODELS, *sorted(RELEASED.glob("*/*/*.xmi"))]
every_model = pytest.mark.parametrize("path", MODELS, ids=lambda path: "/".join(path.parts[-3:]))

AWKWARD = """
asilkit: 1
hazards: {a: {asil: D, cause: O-a.x}}
components:
  a:
    current: One
    alternatives:
      One: {failure-modes: {x: 1 FIT}, outputs: {O-x: x OR O-in}}
      Two: {failure-modes: {x: 2 FIT}, outputs: {O-x: x OR O-in}}
  b: {failure-modes: {c.d: 1 FIT}, outputs: {O-out: '"c.d"'}}
  b.c: {failure-modes: {d: 1 FIT}}
connections: [b.out -> a.in]
"""


@every_model
def test_every_object_has_a_path_of_its_own(path):
    model = asilkit.load(path).model
    objects = list(all_contents(model))
    assert len(set(map(ModelPaths(model).of, objects))) == len(objects)


@every_model
def test_results_name_things_by_their_plain_paths(path):
    model = asilkit.load(path).model
    architecture, paths = Architecture(model), ModelPaths(model)
    assert list(architecture.basic_events) == list(
        map(paths.name, architecture.basic_events.values())
    )
    assert all(paths.name(each) == own.name for each, own in architecture.instances.items())


@every_model
def test_two_loads_of_one_file_are_equal(path):
    assert list(differences(asilkit.load(path).model, asilkit.load(path).model)) == []


def test_namesakes_alternatives_and_repeated_connections_are_told_apart(write):
    model = asilkit.load(write(AWKWARD, "model.yaml")).model
    (first,) = connections = model.system.implementations[0].connections
    connections.append(Connection(sender=first.sender, receiver=first.receiver))
    paths, objects = ModelPaths(model), list(all_contents(model))
    assert len(set(map(paths.of, objects))) == len(objects)
    modes = [paths.of(each).exact for each in objects if isinstance(each, FailureMode)]
    assert modes == ["a[One].x", "a[Two].x", 'b."c.d"', '"b.c".d']
    assert list(map(paths.name, connections)) == ["b.out -> a.in"] * 2


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("x: 2 FIT", "x: 3 FIT", [("a[Two].x<unavailability>", "failure_rate")]),
        ("asil: D", "asil: C", [("a", "asil")]),
        ("current: One", "current: Two", [("a", "current")]),
        ("{d: 1 FIT}", "{e: 1 FIT}", [('"b.c"', "failure_modes")]),
        ("asilkit: 1", "# A comment moves every line.\nasilkit: 1", []),
    ],
)
def test_a_difference_between_two_files_has_its_path(write, old, new, expected):
    before = asilkit.load(write(AWKWARD, "model.yaml")).model
    after = asilkit.load(write(AWKWARD.replace(old, new), "model.yaml")).model
    paths = ModelPaths(after)
    assert [
        (paths.of(each.owner).exact, each.feature) for each in differences(before, after)
    ] == expected


def test_an_output_whose_port_is_gone_can_still_be_named_in_a_refusal(write):
    document = asilkit.load(write(AWKWARD, "model.yaml"))
    part = document.model.system.implementations[0].components[1]
    (output,) = part.implementations[0].output_deviations
    part.ports.remove(output.port)
    output.failure_class = "V"
    with pytest.raises(asilkit.OutputError, match="V-out"):
        asilkit.save(document)
    output.port = None
    assert ModelPaths(document.model).name(output) == "V-"
