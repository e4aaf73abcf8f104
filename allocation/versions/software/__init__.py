"""Score choices of software versions by reliability, cost and development time.

`modules` has the designs of one module, `catalogue` joins those into one row of genes, `problem`
scores whole systems, and `merging` finds the exact front by way of `partials`.
"""
