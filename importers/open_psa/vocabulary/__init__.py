"""What reading and writing Open-PSA share: definitions, and the attributes that asilkit adds."""

ROOTS = {"opsa-mef", "open-psa"}
"""The root tags of an Open-PSA file. `open-psa` is XFTA's."""
