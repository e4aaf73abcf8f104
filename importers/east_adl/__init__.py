"""Read EAST-ADL: both serialisations become the same concepts, which map to the metamodel.

`eaxml` and `papyrus` (with `uml_side`) read files into the concepts of `vocabulary`. `unread` and
the `_unread` modules report what they skip. `mapping` then runs these steps:

- `nesting` chooses the error model types, and `error_models` reads each with its `links` and
  `logic`.
- `occurrences` expands the types into components, and `hardware` finds their hosts.
- `hazard_analysis`, `top_events` and `goals` give the hazards and the safety goals.
- `implied_logic`, `environment` and `internal_failures` complete the failure logic.
- `constraints` and `rates` add lowest levels and failure rates.
- `own_package` and `versions` read the answers that asilkit has stored.

For an overlay, `architecture` describes the functions and hardware instead of the error model, and
`papyrus_architecture` adds what only UML holds. `inventory` then says which elements were read and
which are harmless. `format` registers the readers, and `settings` has their options.
"""
