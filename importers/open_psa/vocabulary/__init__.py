"""What reading and writing Open-PSA share: definitions, and the attributes that asilkit adds."""

ROOTS = {"opsa-mef", "open-psa"}
"""The second is XFTA's."""
