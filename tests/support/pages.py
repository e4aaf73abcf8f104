"""Read a report's page and workbook."""


def of_class(element, name):
    return element.xpath(f".//*[contains(concat(' ', @class, ' '), ' {name} ')]")


def text(element):
    return " ".join("".join(element.itertext()).split())


def verdicts(page):
    """The tone and text of each banner at the top."""
    return [(each.get("class").split()[1], text(each)) for each in of_class(page, "verdict")]


def rows(element):
    return [[text(cell) for cell in row] for row in element.xpath(".//tbody/tr")]


def records(sheet):
    """The rows of a worksheet, by header."""
    headers, *values = sheet.values
    return [dict(zip(headers, row, strict=True)) for row in values]
