"""The allocation methods from the literature. None of them uses the exact solver.

`space` states the problem as arrays, after `merging` has joined interchangeable variables. `tabu`,
`genetic`, `penguin` and `ant_colony` are heuristic searches, which share the loop in `search` and the
moves of `search_point`. `narrowing` limits the ants' choices. `linear_equations` lists the allocations
whose sums are exact.
"""
