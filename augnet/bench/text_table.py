"""A plain table that can be printed, or written as Markdown."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Table:
    """Cells of text under a title. The first column holds the names of the rows."""

    title: str
    headings: list[str]
    rows: list[list[str]]
    note: str = ""

    def markdown(self) -> str:
        """Return the table as a section of a Markdown page."""
        rule = ["---"] + ["--:"] * (len(self.headings) - 1)
        lines = [f"| {' | '.join(cells)} |" for cells in [self.headings, rule, *self.rows]]
        return "\n\n".join(filter(None, [f"## {self.title}", "\n".join(lines), self.note])) + "\n"
