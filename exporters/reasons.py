"""Words for why a failure mode has its level, which the terminal and the reports share."""

from ..allocation.asil.argument.reasons import Cause, Reason


def is_unknown(reason: Reason, is_complete: bool) -> bool:
    """Whether a level seems unneeded, but a longer cut set that was left out may need it."""
    return reason.cause is Cause.NOTHING and not is_complete


def reason_text(reason: Reason, is_complete: bool) -> str:
    if is_unknown(reason, is_complete):
        return "no cut set that was found needs this level, but a longer one may"
    return str(reason)
