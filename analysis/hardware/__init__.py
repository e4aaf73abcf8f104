"""The hardware metrics of ISO 26262-5 for each safety goal: SPFM, LFM and PMHF.

`classification` finds which events act alone and which in pairs, with no list of cut sets. `faults`
decides which of them are random hardware faults, and gathers their rates and coverages. `fmeda`
divides each rate into its residual and latent parts, `goals` adds those up and holds them against
the targets, and `metrics` does all this for a model.
"""
