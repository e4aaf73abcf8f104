"""The report for an assessor, as a page or a workbook, and drawings of fault trees.

`saving` chooses the form by the file's extension:

- `page` fills in the HTML template, through `templating`.
- `workbook` and the `_sheets` modules make worksheets, which `spreadsheet` writes as .xlsx.
- `requirements` lists what a requirements tool gets, and `reqif` writes it.
- `svg` and `dot` draw one fault tree. For SVG and the page, `sheets` divides a tree, `layout`
  places its nodes, and `drawing` gives them pixels. `picture` draws the architecture.
- `overview` is the page or workbook of a product line, beside which each variant gets its own.

The forms share their content: `verdicts`, `tables`, `goals`, `argument`, `quantities` and
`provenance`.

A supplier's part has the `supplier_` modules. `_part` defines the plain data that may leave the
house. `_gathering` picks it from a report, with `_ports`, `_duties`, `_status` and `_names`, and
`_joining` makes one of several variants. `_forms` and `_tables` are given that data and nothing
else, so whatever a report gains stays out of a supplier's files until it is added to `_part`.
"""
