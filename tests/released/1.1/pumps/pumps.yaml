asilkit: 1
name: Pumps
mission-time: 1 year
hazards:
  NoCooling: {id: SG-2, asil: C, cause: main.Seized AND spare.Seized AND Hot OR valve.Stuck}
conditions:
  Hot: 30%
types:
  Pump:
    failure-modes:
      Seized: {rate: 200 FIT, latent-coverage: 90%}
components:
  main: {type: Pump}
  spare: {type: Pump}
  valve:
    failure-modes:
      Stuck: {rate: 10 FIT, coverage: 99%, mechanism: Flow check}
common-causes:
  Pumps: {members: [main.Seized, spare.Seized], model: beta-factor, factors: [0.1]}

allocation:
  main.Seized: C
  spare.Seized: QM(C)
  valve.Stuck: C
  found-by:
    solver: exact
    proven-optimal: true
    cost: 80
    cost-table: experimental-1
    digest: b59c0dd26a02d5eb
