"""Read HiP-HOPS results: ready-made fault trees, with a stored allocation."""
