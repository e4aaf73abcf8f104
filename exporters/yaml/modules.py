"""Software modules, their versions and the rules between them, as plain data."""

from typing import Any

from ...importers.yaml.vocabulary.keys import FUNCTION, MODULE, PLACE, RULE, SCHEME, VERSION
from ...metamodel.instances import by_name
from ...metamodel.paths import ModelPaths
from ...metamodel.safety import Alternative, Module, SafetyModel, Scheme
from .layout import Lines
from .records import each_named, one_or_list, record, short_record


def software(model: SafetyModel, paths: ModelPaths) -> dict[str, Any]:
    return {
        "modules": {
            name: _module(each, paths) for name, each in each_named(model.modules, "module")
        },
        "functions": {
            name: short_record(
                FUNCTION, each, {"modules": [module.name for module in each.modules]}
            )
            for name, each in each_named(model.functions, "function")
        },
        "compatibility": Lines(
            record(
                RULE,
                each,
                {
                    "using": _name_of(each.alternative),
                    "requires": one_or_list(map(_name_of, each.requires)),
                    "excludes": one_or_list(map(_name_of, each.excludes)),
                },
            )
            for each in model.compatibility_rules
        ),
    }


def scheme_record(scheme: Scheme) -> Any:
    return short_record(SCHEME, scheme, {"kind": scheme.kind})


def place_and_scheme(module: Module, scheme: Scheme, paths: ModelPaths) -> dict[str, Any]:
    keys = {"scheme": scheme_record(scheme)}
    if module.failure_mode:
        keys["failure-mode"] = paths.events.spell(module.failure_mode)
    elif module.component:
        keys["component"] = paths.components.spell(module.component)
    return keys


def _module(module: Module, paths: ModelPaths) -> dict[str, Any]:
    places = by_name(module.alternatives, "alternative")
    versions = {}
    for name, version in each_named(
        (each for place in places.values() for each in place.versions), "version"
    ):
        place = version.eContainer().name
        versions[name] = short_record(
            VERSION, version, {"alternative": place if place != name else None}
        )
    described = {
        name: short_record(PLACE, each) for name, each in places.items() if each.description
    }
    keys = place_and_scheme(module, module.scheme, paths)
    return record(MODULE, module, keys | {"versions": versions, "alternatives": described})


def _name_of(alternative: Alternative) -> str:
    return f"{alternative.eContainer().name}.{alternative.name}"
