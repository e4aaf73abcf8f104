"""Read HiP-HOPS input models."""
