"""HiP-HOPS input models and results."""
