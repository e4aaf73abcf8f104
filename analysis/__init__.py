"""Fault tree synthesis, minimal cut sets, probability and FMEA.

- `synthesis/` turns an architecture into fault trees, in the compact form of `trees/`.
- `diagrams/` finds the cut sets of one independent module of a tree.
- `quantities/` computes probability and importance from those diagrams.
- `hardware/` computes SPFM, LFM and PMHF from a finished analysis.
- `explanation/` traces one part's failure to the hazards, with no trees or cut sets.
- `resources/` holds all of them to the limits of a run.

The `engine` takes a tree through the diagrams, module by module. `hazards` runs all the steps, and
gives the `results` with their `caveats`. `goals` and `mechanisms` read the safety concept from those.
"""
