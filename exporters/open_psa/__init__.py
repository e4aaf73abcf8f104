"""Write the Open-PSA Model Exchange Format."""
