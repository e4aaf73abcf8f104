"""Fault trees and their cut sets, on integers.

`fault_graph` holds the trees, and `cut_sets` their minimal cut sets. `preprocessing`, `modules` and
`normal_form` rewrite a tree. Where the cut sets are out of reach, `failure_logic` answers from the tree
itself, with the SAT solver in `satisfiability`.
"""
