"""The script's tables of sentences and formulas, in which each is stored once."""

from functools import lru_cache

from augnet.explain import Explanation
from augnet.explain.labels import typeset

_MOST_TERMS = 5  # of a sum


class TextTable:
    """Gives each text a number, by which the steps refer to it."""

    def __init__(self) -> None:
        self._texts: dict[str, int] = {}
        self._formulas: dict[str, int] = {}

    def text(self, text: str) -> int:
        """The number of a plain text."""
        return self._texts.setdefault(text, len(self._texts))

    def formula(self, formula: str) -> int:
        """The number of a formula."""
        return self._formulas.setdefault(formula, len(self._formulas))

    def said(self, said: Explanation) -> list[int]:
        """The numbers of an explanation's formula, numbers, sentence and label."""
        formulas = self.formula(said.formula), self.formula(said.numbers)
        return [*formulas, self.text(said.sentence), self.text(said.label[1:-1])]

    def tables(self) -> dict[str, list[str] | list[list[typeset.Part]]]:
        """Both tables, with the formulas ready to be set."""
        return {"texts": list(self._texts), "formulas": list(map(_parts, self._formulas))}


@lru_cache(maxsize=8192)  # the lab builds much the same script after each edit
def _parts(formula: str) -> list[typeset.Part]:
    return typeset.shortened(typeset.parse(formula), _MOST_TERMS)
