"""From the model and results to files: write-back, conversions and reports."""
