"""The allocation methods from the literature. None of them uses the exact solver."""
