"""The hardware metrics of ISO 26262-5 for each safety goal: SPFM, LFM and PMHF.

`classification` finds which events act alone and which in pairs, with no list of cut sets, and `hosts`
which partners a fault can defeat. `faults` decides which events are random hardware faults, and
gathers their rates and their `coverage`. `fmeda` divides each rate into its residual and latent parts,
and `higher_orders` bounds what longer cut sets add. `goals` adds those up and holds them against the
targets, and `metrics` does all this for a model.

`worst_moment` gives the figure for a limit on probability, in which the same residual faults count.
"""
