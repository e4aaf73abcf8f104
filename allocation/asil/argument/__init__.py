"""The argument behind some levels: what an assessor needs besides the proof that they add up.

- `points` says at which gates a level is split, from what `delivery` finds that each gate delivers.
- `worksheet` gathers the claims of independence and of freedom from `interference` by pair of
  components, with the `evidence` for them and what `sharing` finds that the two have in common.
- `point_claims` says which of those claims each point needs, and `point_sheet` groups the worksheet
  by point, with the `coupling` between its branches.
- `coverage` says what a piece of evidence is about. That for a point gives its `branch_names`.
- `what_if` solves again under stricter rules, and `ties` finds the levels that a tie-break decided.

Nothing here changes a level, or decides whether the levels are valid.
"""
