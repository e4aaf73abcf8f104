import openpyxl
import pytest
from lxml import etree, html


@pytest.fixture
def reported(cli, tmp_path):
    """Run `asilkit report`, and return what it wrote, parsed where its form has a parser."""

    def run(model, *options, form="html", code=0):
        path = tmp_path / f"report.{form}"
        outcome = cli("report", model, "-o", path, *options)
        assert outcome.code == code, outcome.err
        if form == "xlsx":
            return openpyxl.load_workbook(path)
        parsers = {"html": html.fromstring, "svg": etree.fromstring}
        return parsers[form](path.read_bytes()) if form in parsers else path

    return run
