hazards:
  NoBraking: {asil: D, cause: Omission-actuator.force}
  NoHold: {asil: B, cause: Omission-hold.request}
