"""Write Open-PSA models in a line or two, and ask SCRAM about them."""

import shutil
import subprocess
from collections import Counter

import pytest
from lxml import etree


def formula(kind, *arguments, **attributes):
    """An argument that is not XML is the name of an event."""
    inner = "".join(
        each if each.startswith("<") else f'<event name="{each}"/>' for each in arguments
    )
    return f"<{kind}{''.join(f' {key}={str(value)!r}' for key, value in attributes.items())}>{inner}</{kind}>"


def number(value):
    return f'<float value="{value}"/>'


def attributes(**values):
    listed = (
        formula("attribute", name=key.replace("_", "-"), value=each) for key, each in values.items()
    )
    return formula("attributes", *listed) if values else ""


def gate(name, logic, **values):
    return f'<define-gate name="{name}">{attributes(**values)}{logic}</define-gate>\n'


def event(name, expression="", **values):
    content = attributes(**values) + (
        expression if isinstance(expression, str) else number(expression)
    )
    return f'<define-basic-event name="{name}">{content}</define-basic-event>\n'


def house(name, value):
    return f'<define-house-event name="{name}"><constant value="{value}"/></define-house-event>\n'


def model(*definitions, outside=""):
    tree = f'<define-fault-tree name="T">\n{"".join(definitions)}</define-fault-tree>\n'
    return f"<opsa-mef>\n{tree}{outside}</opsa-mef>\n"


def events(names, probability=0.1):
    return "".join(event(name, probability) for name in names)


def parameter(name, expression, **unit):
    return formula("define-parameter", expression, name=name, **unit)


def use(name, **unit):
    return formula("parameter", name=name, **unit)


def group(name, kind, members, factors, distribution=0.01):
    """A common cause group. Its factors have the levels that its model implies."""
    first = {"beta-factor": len(members), "MGL": 2}.get(kind, 1)
    listed = (formula("factor", number(each), level=at) for at, each in enumerate(factors, first))
    expression = distribution if isinstance(distribution, str) else number(distribution)
    parts = (
        formula("members", *(formula("basic-event", name=each) for each in members)),
        formula("distribution", expression),
        formula("factors", *listed),
    )
    return formula("define-CCF-group", *parts, name=name, model=kind) + "\n"


def scram_report(*arguments):
    if not shutil.which("scram"):
        pytest.skip("needs SCRAM, Debian's package scram")
    command = ["scram", "--bdd", "--probability", "true", "--ccf", "true", "-l", "10000"]
    result = subprocess.run([*command, *arguments], capture_output=True, check=False)
    assert result.returncode == 0, result.stderr
    return etree.fromstring(result.stdout)


def scram(*paths):
    """For each top gate, SCRAM's cut set counts by order and its probability."""
    return {
        top.get("name"): (
            Counter(len(product) for product in top.iter("product")),
            float(top.get("probability")),
        )
        for top in scram_report(*paths).iter("sum-of-products")
    }
