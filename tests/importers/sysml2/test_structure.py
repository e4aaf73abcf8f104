"""Each case names the parts that can reach `z`, which were traced along its text."""

import sys

import pytest

import asilkit
from tests.support.sysml2 import overlay, raised

LEAF = "part def L { port i : ~Out; port o : Out; }\n"
THREE = "part a : L; part b : L; part z : L;"
WIRE = "connect a.o to z.i;"
PAIR = "part def P { port o : Out; part s : L; part t : L; bind o = s.o; }"

PATHS = {
    "receiver first": (f"part top {{ {THREE} connect z.i to a.o; connect b.i to z.o; }}", "a"),
    "interface": (f"part top {{ {THREE} interface a.o to z.i; }}", "a"),
    "three ends": (f"part top {{ {THREE} connect (b.i, a.o, z.i); }}", "a b"),
    "no ports": (f"part top {{ {THREE} connect z to a; }}", "a"),
    "flow": (
        "part def B { port p : Both; } part top { part a : B; part b : B; part z : B; flow a.p.b to z.p.a; flow z.p.b to b.p.a; }",
        "a",
    ),
    "flow between outputs": (f"part top {{ {THREE} flow z.o.x to a.o.x; }}", "a"),
    "flow of a definition": (
        f"flow def F {{ end s; end t; }} part top {{ {THREE} flow : F from a.o.x to z.i.x; }}",
        "a",
    ),
    "message": (f"part top {{ {THREE} message from a to z; message from z to b; }}", "a"),
    "items": (
        "part top { part a { out item x; } part b { in item x; } part z { in item x; out item y; } flow a.x to z.x; bind b.x = z.y; }",
        "a",
    ),
    "attributes": (
        "part top { part a { attribute v; } part b; part z { attribute v; } bind a.v = z.v; }",
        "a",
    ),
    "value of a port": (
        "part top { part a : L; part b : L; part z : L { port :>> i = a.o; } }",
        "a",
    ),
    "own direction contradicted": (
        "part top { part a : L; part z { out port p : ~Out; } connect z.p to a.i; }",
        "a",
    ),
    "one of two instances": (
        f"{PAIR} part top {{ part l : P; part r : P; part z : L; connect l.o to z.i; }}",
        "l.s",
    ),
    "deep end": (
        f"{PAIR} part top {{ part l : P; part r : P; part z : L; connect r.t.o to z.i; }}",
        "r.t",
    ),
    "renamed": (f"part def T {{ {THREE} {WIRE} }} part top : T {{ part c :>> a; }}", "c"),
    "split": (
        f"part def T {{ {THREE} {WIRE} }} part top : T {{ part c :>> a; part d :>> a; }}",
        "c d",
    ),
    "hidden by a namesake": (f"part def T {{ {THREE} {WIRE} }} part top : T {{ part a; }}", "a"),
    "diamond": (
        f"part def T {{ {THREE} }} part def U :> T {{ part :>> z; {WIRE} }} part def V :> T {{ part :>> z; connect b.o to z.i; }} part top : U, V;",
        "a b",
    ),
    "redefined connector": (
        f"part def T {{ {THREE} connection c connect a.o to z.i; }} part top : T {{ connection :>> c connect b.o to z.i; }}",
        "b",
    ),
    "subsets": (
        "part top { abstract part many : L[2]; part a :> many; part b :> many; part c : L; part z : L; connect many.o to z.i; }",
        "a b",
    ),
    "one subset": (
        f"part top {{ abstract part many : L[2]; part a :> many; part b :> many; part z : L; {WIRE} }}",
        "a",
    ),
    "named again": (
        "part def T { part many : L[2]; part z : L; connect many.o to z.i; } part top : T { part a : L; part b : L; part :>> many = (a, b); }",
        "a b",
    ),
    "reference": (f"part top {{ {THREE} ref part r ::> a; connect r.o to z.i; }}", "a"),
    "reference bound further out": (
        "part def U { ref part r : L; part s : L; connect r.o to s.i; } part top { part a : L; part b : L; part z : L; part u : U { ref part :>> r = a; } connect u.s.o to z.i; }",
        "a u.s",
    ),
    "reference to a part of a package": (
        "part supply : L; part top { ref part r : L = supply; part b : L; part z : L; connect r.o to z.i; }",
        "supply",
    ),
    "outer name": ("part top { part a : L; part b : L; part z : L { connect a.o to i; } }", "a"),
    "through an interface": (
        f"interface def I {{ end p : Out; end q : ~Out; ref part shaft : L; connect p to shaft.i; connect shaft.o to q; }} part top {{ {THREE} interface : I connect a.o to z.i {{ ref part :>> shaft = b; }} }}",
        "a b",
    ),
    "in a package": (f"part top {{ {THREE} }} connect top.a.o to top.z.i;", "a"),
    "from outside": (
        f"part top {{ {THREE} }} part e : L; part f : L; connect e.o to top.z.i;",
        "e",
    ),
    "from a host to a port of the root": (
        "part top { port i : ~Out; part a; part z; } part e : L; allocate top.a to e; connect e.o to top.i;",
        "a e i",
    ),
    "through an attribute of a composite": (
        "part top { part c { port o : Out; attribute v; part a; bind o.x = v; } part b; part z : L; connect c.o to z.i; }",
        "c.a",
    ),
    "scenario": (
        f"part top {{ {THREE} }} occurrence s {{ part t :> top {{ message from a to z; }} }}",
        "a",
    ),
    "own scenario": (f"part top {{ {THREE} occurrence s {{ message from a to z; }} }}", "a"),
    "host in each instance": (
        "part def C { part s : L; part ecu; allocate s to ecu; } part top { part l : C; part r : C; part z : L; connect l.s.o to z.i; }",
        "l.s l.ecu",
    ),
    "host outside": (
        f"part top {{ {THREE} }} part hw {{ part n : L; part p : L; part q; connect p.o to n.i; }} allocate top.z to hw.n;",
        "hw.n hw.p",
    ),
    "host of an action": (
        "action go; part top { part a; part b; part z { perform go; } allocate go to a; }",
        "a",
    ),
    "requirement": (f"requirement r; part top {{ {THREE} allocate r to z; }}", ""),
    "variant by value": (
        "part def T { part z : L; variation part v : L { variant part x { part a; } variant part y { part b; } } connect v.o to z.i; } part top : T { part :>> v = v::y; }",
        "v.b",
    ),
    "contains itself": (
        f"part def N :> L {{ part n : N; }} part top {{ part a : N; part z : L; {WIRE} }}",
        "a.n.n",
    ),
}


@pytest.mark.parametrize("case", PATHS)
def test_exactly_the_upstream_parts_get_the_level(tmp_path, case):
    text, expected = PATHS[case]
    parts, codes = raised(overlay(tmp_path, LEAF + text))
    assert parts == {"z", *expected.split()}
    assert codes <= {"input-not-fed", "part-not-connected"}


DOUBTS = {
    "an_end": ("connect a.gone1 to z.i;", "end-unresolved"),
    "last_step": ("flow a.gone2 to z.i;", "end-unresolved"),
    "a_type": ("part c : Gone3;", "type-unresolved"),
    "port_type": ("part c { port p : ~Gone4; }", "type-unresolved"),
    "redefined": ("part c :>> gone5;", "type-unresolved"),
    "a_host": ("allocate z to gone6;", "end-unresolved"),
    "a_value": ("part c = gone7;", "end-unresolved"),
    "harmless": (
        "private import Gone8::*; attribute v : Gone9; attribute w : ScalarValues::Real;",
        "",
    ),
    "computed": ("part c = if true ? a else a;", "end-unresolved"),
    "circle": ("ref part c = d; ref part d = c;", "end-unresolved"),
    "undecided": ("variation part v { variant part x; }", "variation-open"),
    "unbound": ("ref part r : L; connect r.o to z.i;", "element-ignored"),
    "no_host": ("action ecu; allocate z to ecu;", "element-ignored"),
    "no_part": ("part def D { part s; } part c : D { port :>> s; }", "element-ignored"),
    "no_ends": ("message m;", "element-ignored"),
    "cabled": ("connect a.o to z.i { part cable; }", "element-ignored"),
    "on_a_bus": ("connection c connect a.o to z.i; allocate c to b;", "element-ignored"),
    "actions": (
        "action go { action s { out x; } action t { in x; } flow s.x to t.x; } part c { perform go.s; } part d { perform go.t; }",
        "element-ignored",
    ),
}


def test_what_could_hide_a_path_gives_a_notice_at_its_line(tmp_path):
    """The cases share one model, a line each, since unknown names make the library load."""
    lines = [f"part {name} {{ {THREE} {text} }}" for name, (text, _) in DOUBTS.items()]
    path = overlay(tmp_path, LEAF + "part top {\n" + "\n".join(lines) + "\n}", "an_end.z")
    notices = asilkit.allocate(asilkit.load(path)).warnings
    said = {(str(each.code), one) for each in notices for one in each.subjects}
    assert {
        one.name.lower().lstrip("~")[:5] for code, one in said if code == "name-unresolved"
    } == {f"gone{n}" for n in range(1, 10)}
    others = ("name-unresolved", "input-not-fed", "part-not-connected", "wider-reading")
    assert {(one.location.line, code) for code, one in said if code not in others} == {
        (line, code) for line, (_, code) in enumerate(DOUBTS.values(), 4) if code
    }


VARIED = f"""{LEAF} part stock : L {{ part c; }}
variation part def Choice :> L {{ variant part x {{ part a; }} variant part y {{ part b; }} variant stock; }}
part top {{ part l : Choice; part r : Choice; part z : L; connect l.o to z.i; connect r.o to z.i; }}"""


@pytest.mark.parametrize(
    ("choices", "expected"),
    [("Choice: x", "l.a r.a"), ("Choice: x, r: y", "l.a r.b"), ("Choice: stock", "l.c r.c")],
)
def test_the_overlay_chooses_variants(tmp_path, choices, expected):
    parts, codes = raised(overlay(tmp_path, VARIED, more=f", variations: {{{choices}}}"))
    assert parts == {"z", *expected.split()}
    assert codes <= {"input-not-fed", "part-not-connected"}


@pytest.mark.parametrize(
    ("choices", "message"),
    [("Choise: x", "no open variation 'Choise'"), ("Choice: x, l: w", "has no variant 'w'")],
)
def test_a_choice_that_fits_nothing_is_refused(tmp_path, choices, message):
    with pytest.raises(asilkit.InputError, match=f"model.safety.yaml:2.*{message}"):
        asilkit.load(overlay(tmp_path, VARIED, more=f", variations: {{{choices}}}"))


def test_a_package_that_wires_its_parts_is_a_root(tmp_path):
    path = overlay(tmp_path, f"{LEAF} package top {{ {THREE} {WIRE} }}")
    assert raised(path)[0] == {"a", "z"}


def test_a_definition_as_root_has_the_hosts_of_its_usages(tmp_path):
    text = f"{LEAF} part def top {{ {THREE} }} part t : top; part ecu; allocate t.z to ecu;"
    assert raised(overlay(tmp_path, text))[0] == {"ecu", "z"}


def test_names_resolve_across_files(tmp_path):
    path = overlay(tmp_path, f"part top {{ {THREE} {WIRE} }}")
    (tmp_path / "leaf.sysml").write_text(f"{LEAF}/* ; {{ */\npart def M {{\n  part m;\n}}")
    path.write_text(path.read_text().replace("model.sysml", "[model.sysml, leaf.sysml]"))
    assert raised(path)[0] == {"a", "z"}
    (root,) = (each for each in asilkit.load(path).overlaid.description.roots if each.name == "M")
    assert str(root.type.parts[0].location).endswith("leaf.sysml:4")


@pytest.mark.parametrize(
    ("text", "line"),
    [("part top {\n part a;\n part b c d;\n part z;\n}", 4), ("part a {\n" * 200, 101)],
)
def test_text_that_cannot_be_parsed_is_refused_with_its_line(tmp_path, capfd, text, line):
    with pytest.raises(asilkit.InputError, match=f"model.sysml:{line}: "):
        asilkit.load(overlay(tmp_path, text))
    assert capfd.readouterr().err == ""


def test_without_the_extra_the_error_says_how_to_install_it(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "sysml", None)
    (tmp_path / "m.sysml").write_text("part top { part a; }")
    (tmp_path / "m.yaml").write_text("asilkit: 1\narchitecture: {file: m.sysml}\n")
    for name in ("m.yaml", "m.sysml"):
        with pytest.raises(asilkit.InputError) as caught:
            asilkit.load(tmp_path / name)
        assert 'pip install "asilkit[sysml]"' in caught.value.hint


@pytest.mark.parametrize(("of_a", "of_b"), [("L", "L"), ("L, X", "Y, L")])
def test_instances_of_one_definition_are_copies(tmp_path, of_a, of_b):
    text = f"{LEAF} part def X; part def Y; part top {{ part a : {of_a}; part b : {of_b} {{ attribute v; }} part z {{ in port p; in port q; }} connect a.o to z.p; connect b.o to z.q; }}"
    path = overlay(tmp_path, text)
    path.write_text(path.read_text() + "components: {z: {redundant: [[p, q]]}}\n")
    assert "decomposed-between-copies" in raised(path)[1]


def test_a_type_of_the_overlay_applies_to_the_parts_of_its_definition(tmp_path):
    path = overlay(tmp_path, f"{LEAF} part top {{ {THREE} {WIRE} }}")
    path.write_text(path.read_text() + "types: {L: {failure-modes: {Stuck: }}}\n")
    assert asilkit.allocate(asilkit.load(path)).levels["a.Stuck"] is asilkit.Asil.D
