"""What the solvers for levels and for versions share: options, parameters and seeds."""
