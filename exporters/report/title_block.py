"""The title block, which the page and the workbook share."""

from dataclasses import dataclass

from ...documents.document import Document


@dataclass(frozen=True)
class TitleBlock:
    item: str
    document: str
    revision: str
    signers: dict[str, str]
    """The name for each role. Dates and signatures are always left to people."""

    @classmethod
    def of(cls, document: Document) -> "TitleBlock":
        stated = document.settings.report
        signers = {
            "Author": stated.author,
            "Reviewer": stated.reviewer,
            "Approver": stated.approver,
        }
        return cls(stated.item or document.model.name, stated.document, stated.revision, signers)

    def __str__(self) -> str:
        """The title block as one line, for the foot of each printed page."""
        revision = self.revision and f"revision {self.revision}"
        return " · ".join(filter(None, (self.item, self.document, revision)))
