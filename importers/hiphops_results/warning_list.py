"""The `WarningList` of a results file: HiP-HOPS's own warnings, and the notices that asilkit wrote."""

from ...files.xml import XmlFile, children, text
from ...metamodel.codes import Code
from ...metamodel.diagnostics import counted
from ...metamodel.notices import NoticeLog, Subject

_CODES = {str(each): each for each in Code}
_FOUND_AGAIN = {
    Code.HAZARD_WITHOUT_CUT_SET,
    Code.HAZARD_WITHOUT_FAILURE,
    Code.INCOMPLETE_CUT_SETS,
    Code.RULE_CANNOT_ACT,
    Code.SETTINGS_LEFT_BEHIND,
    Code.UNUSED_FAILURE_MODE,
}
"""The stored notices that are skipped, since each run finds them from its settings and the trees."""


def read_warning_list(file: XmlFile, log: NoticeLog) -> None:
    """Turn the stored warnings into notices.

    A warning with an asilkit code becomes that notice again. All others are reported as one gap.
    """
    others = []
    for warning in children(file.root, "WarningList", "Warning"):
        code, message, place = _CODES.get(warning.get("code", "")), text(warning), file.at(warning)
        subject = Subject(warning.get("name", ""), place, warning.get("detail", ""))
        if code is None:
            others.append(warning)
        elif code in _FOUND_AGAIN:
            continue
        elif (lead := message.removesuffix(f": {subject}")) != message:
            log.add(code, lead, subject.name, place, subject.detail)
        else:
            log.say(code, message, place, subject=subject.name)
    if others:
        message = f"the results hold {counted(len(others), 'warning')} of their synthesis, such as: {text(others[-1])[:200]}"
        log.say(Code.TOOL_WARNINGS, message, file.at(others[0]))
