import shutil

import pytest

import asilkit
from tests.support.architectures import levels_of
from tests.support.capella import overlay_for, second_reading

IFE = "In-Flight_Entertainment_System.capella"
COFFEE = "coffee-machine/coffee-machine-demo.capella"
FRAGMENTS = "fragments/sysmodel.capella"
HOMEPAGE = '"Display Homepage on Seat TV"'


@pytest.fixture
def copied(samples, tmp_path):
    def copy(name):
        source = samples / "architectures/capella" / name
        for each in source.parent.rglob("*.capella*") if "/" in name else [source]:
            (target := tmp_path / each.relative_to(source.parent)).parent.mkdir(exist_ok=True)
            shutil.copyfile(each, target)
        return tmp_path / source.name

    return copy


def upstream_functions(overlay):
    overlaid = asilkit.load(overlay).overlaid
    functions = {
        path[-1] for path, parts in overlaid.parts.items() if parts[0] in overlaid.root.type.parts
    }
    return {each.rpartition(".")[2].strip('"') for each in levels_of(overlay)} & functions


def test_the_homepage_depends_on_nine_functions(copied):
    assert upstream_functions(overlay_for(copied(IFE), HOMEPAGE)) == {
        *("Display Homepage on Seat TV", "Capture Aircraft Notifications and Parameters"),
        *("Capture Passenger Service Selection", "Determine Operating Profiles"),
        *("Determine Passenger Service Availability", "Provide Electrical Power"),
        *("Select Passenger Service", "Send Decompression Notification"),
        "Set Passenger Service Authorization",
    }


def test_the_coffee_depends_on_four_functions(copied):
    overlay = overlay_for(copied(COFFEE), '"consume coffee"', root="system")
    assert upstream_functions(overlay) == {
        "consume coffee",
        "make coffee",
        "provide power",
        "request coffee",
    }


def test_two_exchanges_of_the_fragmented_sample_name_ports_that_it_lacks(copied):
    analysis = asilkit.analyse(
        asilkit.load(overlay_for(copied(FRAGMENTS), "LF2_3", root="logical"))
    )
    (notice,) = analysis.blocking
    assert (notice.code, len(notice.subjects)) == ("end-unresolved", 2)


@pytest.mark.parametrize(
    ("name", "layer", "prefix"),
    [
        (FRAGMENTS, "logical", "la"),
        pytest.param(COFFEE, "system", "sa", marks=pytest.mark.sweep),
        pytest.param(IFE, "physical", "pa", marks=pytest.mark.sweep),
    ],
)
def test_capellambse_agrees_on_the_counts_and_reads_every_level_back(
    copied, cli, name, layer, prefix
):
    pytest.importorskip("capellambse")
    path = copied(name)
    theirs = getattr(second_reading(path), prefix)
    overlay = overlay_for(path, theirs.all_function_exchanges[0].target.parent.uuid, root=layer)
    cli("allocate", overlay, "--write")
    document, model = asilkit.load(overlay), second_reading(path)
    architecture, overlaid = asilkit.analyse(document).architecture, document.overlaid

    def ids(*kinds):
        """It counts stubs, and knows no layer within a fragment. The sample's are all logical."""
        found = (each for each in model.search(*kinds) if each.uuid)
        return {each.uuid for each in found if getattr(each, "layer", model.la).uuid == theirs.uuid}

    words = ("System", "Logical", "Physical")
    elements = ids(*(word + kind for word in words for kind in ("Function", "Component")))
    assert {parts[-1].type.id for parts in overlaid.parts.values()} == elements - {
        theirs.root_function.uuid
    }
    assert {each.id for each in overlaid.root.loose_connectors} == ids(
        "FunctionalExchange", "PhysicalLink"
    )
    highest = {}
    for instance_path, parts in overlaid.parts.items():
        modes = (
            mode
            for name, mode in architecture.failure_modes.items()
            if architecture.owners[mode].path[: len(instance_path)] == instance_path
        )
        highest.setdefault(parts[-1].type.id, []).extend(each.asil for each in modes)
    shown = {
        each: model.by_uuid(each).property_values.by_name("ASIL").value.name for each in highest
    }
    assert shown == {key: str(max(each)) for key, each in highest.items()}
    assert set(shown.values()) == {"QM", "D"}
