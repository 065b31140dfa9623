"""A plain table that can be printed, or written as Markdown."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Table:
    """Text cells under a title. The first column holds the rows' names."""

    title: str
    headings: list[str]
    rows: list[list[str]]
    note: str = ""

    def markdown(self) -> str:
        """The table as a section of a Markdown page."""
        rule = ["---"] + ["--:"] * (len(self.headings) - 1)
        lines = [f"| {' | '.join(cells)} |" for cells in [self.headings, rule, *self.rows]]
        return "\n".join([f"## {self.title}", "", *lines, *["", self.note] * bool(self.note), ""])
