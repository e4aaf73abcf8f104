"""From files to the model: one module or package per format."""
