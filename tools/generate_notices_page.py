"""Bring the tables of codes in docs/reference/notices.md up to date with metamodel/codes.py.

Install the package, and run `python tools/generate_notices_page.py`.
"""

from pathlib import Path

from asilkit.metamodel.codes import Code, NoticeKind

PAGE = Path(__file__).parent.parent / "docs/reference/notices.md"
MARK = "<!-- The rest of this page is written by tools/generate_notices_page.py. -->"
HEADINGS = {
    NoticeKind.BLOCKING: "Blocking notices",
    NoticeKind.GAP: "Gaps",
    NoticeKind.REMARK: "Remarks",
}


def generate() -> str:
    lines = [PAGE.read_text(encoding="utf-8").partition(MARK)[0] + MARK]
    for kind, heading in HEADINGS.items():
        lines += ["", f"## {heading}", "", "| Code | Meaning | Remedy |", "|---|---|---|"]
        lines += (
            f"| `{code}` | {code.meaning} | {code.remedy} |"
            for code in sorted(Code)
            if code.kind is kind
        )
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    PAGE.write_text(generate(), encoding="utf-8", newline="\n")
