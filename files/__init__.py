"""Bytes, text, XML and tables on their way to and from disk. Nothing here knows a model.

`source` reads and decodes a file, which `pending` and `revision` can replace with planned or
earlier content. `atomic` writes files. `xml` and `uml` read XML, and `xml_tags` and `xml_editor`
write and edit it. `sheets` and `workbook` give rows of cells, in which `table_parsing` finds a
`table` with the help of the other `table_` modules.
"""
