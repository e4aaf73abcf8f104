"""A supplier's part of a report: what the maker of one component needs, and nothing of the others.

`part` defines the plain data that may leave the house. `gathering` picks it from a report, with
the help of `ports`, `duties` and `status`, and `names` takes others' names out of free text.
`joining` makes one part of those of a product line's variants.
`forms` writes the page, the workbook and the ReqIF file. It is given that data and nothing else, so
whatever a report gains in future stays out of a supplier's files until it is added to `part`.
"""
