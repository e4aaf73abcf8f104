"""From the model and results to files: a package for each format, reports, and `saving`."""
