"""What reading and writing Open-PSA share: definitions, and the attributes that asilkit adds."""

ROOTS = {"opsa-mef", "open-psa"}
