"""Models to try asilkit on."""
