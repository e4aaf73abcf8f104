"""Check levels with code that no solver shares.

`validity` checks them against the cut sets, and again on the tree: by `screening` first, and then by
the SAT `formulas`. `conflict` says why a problem has no valid levels at all.
"""
