asilkit: 1
mission-time: 1000 h
hazards:
  Loss: {id: SG-1, cause: pump.Stuck OR left.Drift AND right.Drift}
components:
  pump: {failure-modes: {Stuck: 10 FIT}}
  left: {failure-modes: {Drift: 10 FIT}}
  right: {failure-modes: {Drift: 10 FIT}}
  grid: {assumed-asil: B, failure-modes: {Off: 1 FIT}}
  watchdog: {kind: hardware}

allocation:
  grid.Off: B
  left.Drift: B(C)
  pump.Stuck: C
  right.Drift: A(C)
  found-by:
    solver: exact
    proven-optimal: true
    cost: 110
    cost-table: experimental-1
    rules: hazard-analysis.table mechanisms
    digest: 760f0e38a8715b8f
