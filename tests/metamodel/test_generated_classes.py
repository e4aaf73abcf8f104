from pathlib import Path

import pytest
from pyecore.ecore import EClass
from pyecore.resources import ResourceSet

from asilkit.metamodel import safety
from asilkit.metamodel.features import features_of_version
from tools.generate_metamodel import generate


def test_the_classes_are_those_of_the_ecore_file():
    assert Path(safety.__file__).read_text(encoding="utf-8") == generate()


def test_a_value_of_the_wrong_type_is_refused():
    with pytest.raises(TypeError):
        safety.FailureMode(name="f", asil="D")


def test_a_misspelt_feature_is_refused():
    with pytest.raises(TypeError, match="no feature 'asl'"):
        safety.FailureMode(name="f", asl=safety.Asil.D)


def test_an_object_is_contained_in_one_place_however_it_got_there():
    port = safety.Port(name="p")
    first, second = safety.Component(name="first", ports=[port]), safety.Component(name="second")
    assert port.eContainer() is first
    second.ports = [port]
    assert (port.eContainer(), list(first.ports), list(second.ports)) == (second, [], [port])
    with pytest.raises(TypeError):
        safety.Component(name="third", ports=[first])


@pytest.mark.parametrize("version", [1, 2])
def test_later_versions_only_add_the_features_that_are_listed_as_new(version):
    first = (
        ResourceSet()
        .get_resource(str(Path(safety.__file__).with_name(f"safety-{version}.ecore")))
        .contents[0]
    )
    old = {
        f"{each.name}.{feature.name}"
        for each in first.eClassifiers
        if isinstance(each, EClass)
        for feature in each.eAllStructuralFeatures()
    }
    assert old == features_of_version(version)
