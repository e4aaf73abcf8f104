"""The picture of an architecture, with its parts coloured by level.

`structure` says which parts there are and what joins them, and `division` spreads them over sheets
that each fit a page. `contents` words the boxes and arrows of one sheet, and `placing` has Graphviz
find their places. `pictures` runs these steps, and the template architecture_parts.svg draws the
result. Graphviz sees only numbers and sizes, so neither a name nor a machine's fonts can change it.
"""
