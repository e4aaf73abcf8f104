"""An ordinary file gives the same result as a clean one, and keeps its form when written back."""

import codecs
import io
import re
import unicodedata
import zipfile

import pytest

import asilkit
from asilkit.files import source
from tests.support.hiphops import component, model, one_component

NAME = "Süd€"
SETTINGS = f'# Größe\n[[allocation.level]]\nmatch = "C.{NAME}"\nlowest = "asil c"\n'


def declared(text, encoding):
    return f'<?xml version="1.0" encoding="{encoding}"?>\n' + re.sub(r"<\?xml.*?\?>\s*", "", text)


FORMS = {
    "byte-order mark": lambda text: codecs.BOM_UTF8 + text.encode(),
    "UTF-16": lambda text: declared(text, "UTF-16").encode("utf-16"),
    "UTF-16 with no mark": lambda text: declared(text, "UTF-16").encode("utf-16-be"),
    "UTF-16 that says UTF-8": lambda text: declared(text, "UTF-8").encode("utf-16"),
    "Windows-1250": lambda text: declared(text, "windows-1250").encode("cp1250"),
    "Windows-1252 that says Latin-1": lambda text: declared(text, "ISO-8859-1").encode("cp1252"),
    "Shift JIS": lambda text: declared(text, "Shift_JIS").encode("shift_jis", "xmlcharrefreplace"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "blank first line": lambda text: f"\n{declared(text, 'UTF-8')}".encode(),
    "comments": lambda text: re.sub(r"(</[\w:-]+>|/>)", r"\1<!-- <x> -->", text).encode(),
    "CDATA": lambda text: re.sub(r">([^<&\s][^<&]*)</", r"><![CDATA[\1]]></", text).encode(),
    "padded": lambda text: re.sub(r">([^<\s][^<]*)</", r">\n \1\t</", text).encode(),
    "other prefixes": lambda text: re.sub(
        r"\b(xmi|xsi|uml|safety)(?=:[A-Za-z]|=)", r"\1x", text
    ).encode(),
}


@pytest.mark.parametrize(
    "to", ["hiphops", "hiphops-results", "xmi", "eaxml", "papyrus", "open-psa"]
)
def test_every_form_of_a_model_gives_one_result_and_survives_a_write_back(
    load, tmp_path, subtests, to
):
    clean = asilkit.save(
        load(one_component(f"{NAME} AND b", [NAME, "b"])), tmp_path / "clean", to=to
    )
    for index, (form, save_as) in enumerate(FORMS.items()):
        with subtests.test(form):
            path = tmp_path / f"Modèle 制動 {index}.xml"
            path.write_bytes(save_as(clean.data.decode()))
            document = asilkit.load(path)
            assert asilkit.allocate(document).levels == {f"C.{NAME}": 2, "C.b": 2}
            asilkit.save(document)
            again = asilkit.load(path)
            assert asilkit.check(again).ok
            before, after = document.sources[0], again.sources[0]
            assert (after.encoding, after.byte_order_mark) == (
                before.encoding,
                before.byte_order_mark,
            )
            assert after.text.count("\r") == after.text.count("\n") * (form == "CRLF")


@pytest.mark.parametrize(
    "content",
    [
        SETTINGS.encode("utf-8-sig"),
        SETTINGS.encode("utf-16"),
        SETTINGS.encode("cp1252"),
        SETTINGS.replace("\n", "\r\n"),
        SETTINGS.replace("\n", "\r"),
        unicodedata.normalize("NFD", SETTINGS),
    ],
)
def test_every_form_of_the_settings_gives_one_result(load, content):
    assert (
        asilkit.allocate(load(one_component(f"{NAME} AND b", [NAME, "b"]), content)).levels[
            f"C.{NAME}"
        ]
        >= 3
    )


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        (one_component(NAME, [NAME]).encode("cp1252"), "read as Windows-1252"),
        (declared(one_component(NAME, [NAME]), "ISO-8859-1").encode(), "holds UTF-8"),
    ],
)
def test_a_guessed_encoding_is_warned_of(load, content, warning):
    analysis = asilkit.analyse(load(content))
    assert analysis.hazards[0].cut_sets() == [(f"C.{NAME}",)]
    assert warning in analysis.warnings[0].message


def test_a_stray_byte_in_utf8_is_refused_at_its_line(load):
    with pytest.raises(
        asilkit.InputError, match=r"model.xml:2: .*not valid utf-8 text \(byte 0xE9\)"
    ):
        load("<Model><Name>Süd</Name>\n".encode() + b"<!-- \xe9 --></Model>")


def test_empty_settings_are_warned_of(load):
    assert "settings file is empty" in load(one_component("a", ["a"]), "").warnings[0].message


def test_a_file_past_the_size_limit_is_refused_zipped_or_not(load, monkeypatch):
    monkeypatch.setattr(source, "MOST_BYTES", 1 << 20)
    padded, archive = one_component("a", ["a"]) + " " * (1 << 20), io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as file:
        file.writestr("model.xml", padded)
    for content in (padded, archive.getvalue()):
        with pytest.raises(asilkit.InputError, match="the limit of 1 MB"):
            load(content)


@pytest.mark.parametrize("to", ["xmi", "hiphops-results", "hiphops", "eaxml", "papyrus"])
def test_nesting_works_up_to_its_limit(load, tmp_path, to):
    def nested(depth):
        part = component("C", events=["f"], outputs={"O-Out": "f"})
        for _ in range(depth - 1):
            part = component("C", parts=[part], lines=[("C.Out", "Out")])
        return model([part], {"H": (4, "O-C.Out")})

    document = load(nested(98))
    asilkit.allocate(document)
    copy = asilkit.save(document, tmp_path / "copy", to=to).path
    assert asilkit.allocate(asilkit.load(copy)).levels == {"C." * 98 + "f": 4}
    with pytest.raises(asilkit.InputError, match="deeper than the limit of 100"):
        load(nested(101))


def test_an_outside_definition_is_never_read(load, write):
    definition = write('<!ENTITY secret "a">', "outside.dtd")
    text = one_component("HERE", ["a"]).replace("HERE", "&secret;")
    with pytest.raises(asilkit.InputError, match="entity"):
        load(f'<!DOCTYPE Model SYSTEM "{definition.as_uri()}">{text}')


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("model.xml", declared(one_component("a", ["a"]), "UTF-8")),
        ("asilkit.toml", SETTINGS),
        ("versions.csv", "module,version,reliability,cost\nC,a,0.9,1\n"),
    ],
    ids=["model", "settings", "table"],
)
def test_conflict_markers_are_named_with_their_line(write, name, text, line_end):
    first, rest = text.split("\n", 1)
    model = write(one_component("a", ["a"]))
    merged = f"{first}\n<<<<<<< HEAD\n{rest}\n=======\n{rest}\n>>>>>>> theirs\n"
    path = write(merged.replace("\n", line_end), name)
    with pytest.raises(asilkit.InputError, match=f"{name}:2: .*conflict markers: '<<<<<<< HEAD'"):
        asilkit.load(model if name == "asilkit.toml" else path)


def test_an_underlined_comment_is_no_conflict(load):
    assert load(one_component("a", ["a"]) + "<!-- Brakes\n=======\n-->").warnings == []
