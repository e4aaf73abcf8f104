"""The report for an assessor, as a page or a workbook, and drawings of fault trees."""
