"""Read tables of software versions, alone or as an addition to a model of any format."""
