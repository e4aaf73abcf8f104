"""Model objects must behave as those that plain PyEcore makes from the same .ecore file."""

import random
from pathlib import Path

import pytest
from pyecore.notification import EObserver
from pyecore.resources import ResourceSet
from pyecore.resources.json import JsonResource

import asilkit
from asilkit.metamodel import safety
from asilkit.metamodel.ecore import all_contents, state_of, values_of
from tests.support.hiphops import one_component

FEATURES = {
    "Component": ["name", "ports", "implementations", "current", "allocated_to"],
    "Implementation": ["name", "failure_modes", "connections"],
    "Port": ["name"],
    "Connection": ["sender", "receiver"],
    "FailureMode": ["name", "unavailability"],
    "ConstantRate": ["failure_rate"],
}
TARGETS = {
    "ports": "Port",
    "implementations": "Implementation",
    "current": "Implementation",
    "allocated_to": "Component",
    "failure_modes": "FailureMode",
    "connections": "Connection",
    "sender": "Port",
    "receiver": "Port",
    "unavailability": "ConstantRate",
}
LISTS = {"ports", "implementations", "allocated_to", "failure_modes", "connections"}
CONTAINMENTS = {"ports", "implementations", "failure_modes", "connections", "unavailability"}


@pytest.fixture(scope="module")
def plain():
    path = Path(safety.__file__).with_suffix(".ecore")
    return ResourceSet().get_resource(str(path)).contents[0].getEClassifier


def history(make, seed):
    """What is seen of some objects after each of a series of random edits."""
    draw, heard = random.Random(seed), []
    objects = [make(kind)() for kind in FEATURES for _ in range(3)]

    def number(value):
        return objects.index(value) if hasattr(value, "eClass") else value

    def seen(owner):
        values = {name: getattr(owner, name) for name in FEATURES[owner.eClass.name]}
        return number(owner.eContainer()), {
            name: (list(map(number, value)) if name in LISTS else number(value))
            for name, value in values.items()
            if name != "failure_rate" or owner.eIsSet(name)
        }

    def hear(notice):
        if notice.feature.name not in LISTS:
            heard.append((number(notice.notifier), notice.feature.name, number(notice.new)))

    for step in range(40):
        owner = draw.choice(objects)
        name = draw.choice(FEATURES[owner.eClass.name])
        if draw.random() < 0.1:
            EObserver(owner, notifyChanged=hear)
        if name not in TARGETS:
            setattr(owner, name, str(step) if name == "name" else float(step))
        else:
            now = list(getattr(owner, name)) if name in LISTS and draw.random() < 0.5 else None
            fitting = [each for each in objects if each.eClass.name == TARGETS[name]]
            if name in CONTAINMENTS:
                fitting = [each for each in fitting if each.eContainer() is not owner]
            target = draw.choice(fitting) if fitting else None
            if now:
                getattr(owner, name).remove(now[0])
            elif target is not None and now is not None:
                getattr(owner, name).append(target)
            elif target is not None:
                setattr(owner, name, [target] if name in LISTS else target)
        if step % 10 == 9:
            yield [seen(each) for each in objects], list(heard)


@pytest.mark.parametrize("seed", range(60))
def test_edits_have_the_same_effect_as_in_plain_pyecore(plain, seed):
    assert list(history(lambda kind: getattr(safety, kind), seed)) == list(history(plain, seed))


def test_a_feature_counts_as_set_however_and_whenever_it_was():
    component = safety.Component(name="c", ports=[safety.Port(name="p")])
    assert not component.implementations
    names = ["name", "ports", "implementations", "design", "current"]
    assert list(map(component.eIsSet, names)) == [True, True, False, False, False]
    component.design, component.current = "d", safety.Implementation(name="i")
    component.implementations.append(component.current)
    assert all(map(component.eIsSet, names))


def test_a_deleted_object_is_taken_out_of_all_that_refer_to_it():
    port = safety.Port(name="p")
    component = safety.Component(name="c", ports=[port])
    connection = safety.Connection(sender=port, receiver=port)
    port.delete()
    assert (list(component.ports), connection.sender, connection.receiver) == ([], None, None)


def test_pyecore_saves_and_loads_them_and_its_resource_hears_of_changes(load, tmp_path):
    model = load(one_component("a AND b", ["a", "b"])).model
    path, heard = str(tmp_path / "saved.xmi"), []
    resource = ResourceSet().create_resource(path)
    resource.append(model)
    EObserver(resource, notifyChanged=lambda notice: heard.append(notice.new))
    model.hazards[0].name = "Renamed"
    resource.save()
    assert (model.hazards[0].eResource, heard) == (resource, ["Renamed"])
    (hazard,) = asilkit.analyse(asilkit.load(path)).hazards
    assert (hazard.name, hazard.cut_sets()) == ("Renamed", [("C.a", "C.b")])

    resources = ResourceSet()
    resources.metamodel_registry[safety.NAMESPACE] = safety
    (loaded,) = resources.get_resource(path).contents
    (hazard,) = asilkit.analyse(asilkit.Document(loaded)).hazards
    assert (hazard.name, hazard.cut_sets()) == ("Renamed", [("C.a", "C.b")])


def test_pyecore_knows_every_instance():
    port = safety.Port(name="p")
    assert port in safety.Port.allInstances()


def test_an_abstract_class_has_no_instances():
    with pytest.raises(TypeError, match="abstract"):
        safety.Unavailability()


def test_a_state_keeps_the_values_of_its_moment():
    port, rate = safety.Port(name="p"), safety.FixedProbability(probability=0.1)
    component = safety.Component(name="c", ports=[port])
    mode = safety.FailureMode(name="f", unavailability=rate)
    states = state_of(component), state_of(mode)
    component.name, mode.unavailability = "d", None
    component.ports.clear()
    assert values_of(component, states[0]) == {"name": "c", "ports": (port,)}
    assert values_of(mode, states[1]) == {"name": "f", "unavailability": rate}
    assert (values_of(component), values_of(mode)) == ({"name": "d"}, {"name": "f"})


def test_pyecore_s_json_resource_saves_and_loads_a_model(example, tmp_path):
    def resources():
        result = ResourceSet()
        result.resource_factory["json"] = JsonResource
        result.metamodel_registry[safety.eClass.nsURI] = safety
        return result

    document = asilkit.load(example("shut-off", "shut-off.yaml"))
    asilkit.allocate(document)
    resource = resources().create_resource(str(tmp_path / "model.json"))
    resource.append(document.model)
    resource.save()
    (model,) = resources().get_resource(str(tmp_path / "model.json")).contents
    assert model.asil_allocation.proven_optimal
    levels = [getattr(each, "asil", None) for each in all_contents(model)]
    assert levels == [getattr(each, "asil", None) for each in all_contents(document.model)]
