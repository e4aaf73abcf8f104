"""The exact solver: the cheapest valid levels, with a proof.

The problem is an integer programme with a row for each cut set, of which there can be billions. So
it is first made small, and then rows are stated only once a solution violates them:

1. `reduction` merges failure modes that only ever occur together into `blocks`, each with a price
   for every level that it can deliver.
2. `parts` splits what is left into problems that share no block. Equal parts are solved once.
3. `exhaustion` tries every choice in a tiny part. In any other, `search` alternates between the
   `programme` on HiGHS and `separation`, which finds violated cut sets as shortest paths in the
   diagram. `branching` closes the gap to whole levels, and `repair` keeps a valid answer at hand.
4. `solver` puts the parts together again, and expands the blocks.

Every row is a real cut set, so each programme gives a true lower bound. The search ends when valid
levels cost no more than that.
"""
