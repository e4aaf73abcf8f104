"""Write HiP-HOPS input models."""
