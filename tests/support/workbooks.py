"""Make Excel workbooks from rows."""

import io
import re
import zipfile

import openpyxl


def workbook(formats=None, merged=(), **sheets):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for cell, number_format in (formats or {}).items():
            sheet[cell].number_format = number_format
        for cells in merged:
            sheet.merge_cells(cells)
    book.save(data)
    return data.getvalue()


def edited(data, old, new):
    """A workbook with other XML, as another program would write it."""
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(result, "w") as target:
        members = {name: source.read(name) for name in source.namelist()}
        assert any(re.search(old, each) for each in members.values())
        for name, content in members.items():
            target.writestr(name, re.sub(old, new, content), zipfile.ZIP_DEFLATED)
    return result.getvalue()
