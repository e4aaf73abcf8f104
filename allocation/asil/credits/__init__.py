"""The credits of a finished result: each way in which it is better than the worst case, with its reason.

`ledger` is the one place that lists them. It takes the loose ends from the fault trees, asks `sharing`
whether each shared level stands, and adds the `statements` that narrow the model, what a check has granted
and each other acceptance. `ties` says what the architecture joins, and `copies` which components are one
design.
"""
