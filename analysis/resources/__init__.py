"""The time, work and memory that a run may use."""
