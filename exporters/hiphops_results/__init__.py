"""Write HiP-HOPS results: FMEA, fault trees, cut sets and the allocation."""
