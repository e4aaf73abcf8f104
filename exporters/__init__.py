"""Write models and results to files, with a package for each format and one for reports.

`saving` saves a document in these steps:

- `destination` chooses the file and the format.
- `own_file` separates the model's own changes from what other files add to it.
- `losses` reports what the format cannot hold.
- `concept`, `coverages`, `common_causes` and `conditions` adapt a copy of the model to a format
  that lacks these.
- The format's `Exporter` (see `exporter`) renders a new file, or edits the one that was read.
- `rereading` loads the result as a check, before any file is replaced.
"""
