"""A file that is being read: its bytes, its text, and the options and limits that apply to it."""

import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import PurePath

from augnet.base import limits
from augnet.errors import InputError, LimitError
from augnet.io.decoding import GIVE_ENCODING, decode
from augnet.io.options import ReadOptions

_CODE_FENCE = re.compile(r"(?m)^```\w*$")  # around what was pasted from a chat or a README


class TooManyCellsError(LimitError):
    """A file holds more cells or numbers than its reader was allowed to take."""


@dataclass(frozen=True)
class InputFile:
    """A file's content with its options. `source` names it in messages."""

    data: bytes
    source: str
    options: ReadOptions
    max_cells: int | None = None  # for one problem, where less than the usual limit is wanted

    @property
    def name(self) -> str:
        """The name for the file's problems."""
        return PurePath(self.source).stem

    @cached_property
    def decoded(self) -> tuple[str, tuple[str, ...]]:
        """The text, and a note if its encoding had to be assumed."""
        text, notes = decode(self.data, self.source, self.options.encoding, GIVE_ENCODING)
        text = text.replace("\r\n", "\n").replace("\r", "\n")
        if not text or text.isspace():
            raise InputError(f"{self.source} is empty. `augnet examples first` shows a table.")
        return _CODE_FENCE.sub("", text) if "```" in text else text, notes

    @property
    def text(self) -> str:
        """The content as text, with plain newlines."""
        return self.decoded[0]

    def check_cells(self, count: int, problems: int = 1) -> None:
        """Refuse more cells than so many problems may have, before they cost memory."""
        limit = 2 * limits.MAX_CELLS + 1000  # leaves room for names, values and workings
        if self.max_cells is not None:
            limit = min(limit, self.max_cells * max(problems, 1))
        if count > limit:
            raise TooManyCellsError(
                f"{self.source} has more cells than the limit of {limit:,}. Split it."
            )
