"""Score choices of implementations and versions by their fault trees.

`implementations` has the genes, `fault_trees` synthesises each distinct structure once, `pricing`
allocates a design's ASILs, `assessment` puts those figures together, and `problem` offers them to
the solvers. `front/descent` finds good designs for NSGA-II to start from.
"""
