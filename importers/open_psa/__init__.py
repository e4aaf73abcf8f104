"""Read the Open-PSA Model Exchange Format."""
