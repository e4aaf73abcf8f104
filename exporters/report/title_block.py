"""The title block, which the page and the workbook share."""

from dataclasses import dataclass

from ...allocation.report import Report


@dataclass(frozen=True)
class TitleBlock:
    item: str
    document: str
    revision: str
    signers: dict[str, str]
    """The name for each role. Dates and signatures are always left to people."""

    @classmethod
    def of(cls, report: Report) -> "TitleBlock":
        document, stated = report.document, report.document.settings.report
        signers = {
            "Author": stated.author,
            "Reviewer": stated.reviewer,
            "Approver": stated.approver,
        }
        item = stated.item or document.model.name
        if variant := report.variant or (document.variant and document.variant.name):
            item += f", variant {variant}"
        return cls(item, stated.document, stated.revision, signers)

    def __str__(self) -> str:
        """The title block as one line, for the foot of each printed page."""
        revision = self.revision and f"revision {self.revision}"
        return " · ".join(filter(None, (self.item, self.document, revision)))
