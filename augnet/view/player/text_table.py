"""Store each sentence and formula of a page once, so that its steps can refer to them by number."""

import re
from functools import lru_cache
from typing import Any

from augnet.explain import Explanation
from augnet.explain.labels import typeset

_MOST_TERMS = 5  # of a sum
_DIGITS = re.compile("([0-9]+)")


class TextTable:
    """The numbered sentences and formulas of a page.

    Most formulas differ only in their digits. Each shape is therefore parsed and stored once, and
    a formula is the number of its shape with its own digits.
    """

    def __init__(self) -> None:
        self._texts: dict[str, int] = {}
        self._formulas: dict[str, int] = {}

    def text(self, text: str) -> int:
        """Return the number of a plain text."""
        return self._texts.setdefault(text, len(self._texts))

    def formula(self, formula: str) -> int:
        """Return the number of a formula."""
        return self._formulas.setdefault(formula, len(self._formulas))

    def explanation(self, explanation: Explanation) -> list[int]:
        """Return the numbers of an explanation's formula, numbers, sentence and label."""
        formulas = self.formula(explanation.formula), self.formula(explanation.numbers)
        return [*formulas, self.text(explanation.sentence), self.text(explanation.label[1:-1])]

    def tables(self) -> dict[str, list[Any]]:
        """Return the texts, the formulas and their shapes, as the page reads them."""
        shapes: dict[tuple[str, ...], int] = {}
        formulas = []
        for formula in self._formulas:
            pieces = _DIGITS.split(formula)
            shape, digits = tuple(pieces[::2]), pieces[1::2]
            shown = " ".join([digits[place] for place in _parsed(shape)[1]])
            formulas.append([shapes.setdefault(shape, len(shapes)), shown])
        markups = [_parsed(shape)[0] for shape in shapes]
        return {"texts": list(self._texts), "formulas": formulas, "shapes": markups}


@lru_cache(maxsize=4096)  # the lab builds much the same data after each edit
def _parsed(shape: tuple[str, ...]) -> tuple[str, list[int]]:
    """Set as MathML the text between a formula's runs of digits, and say which runs are shown.

    In the markup, the runs that are shown are numbered from 0.
    """
    numbered = "".join(f"{text}{place}" for place, text in enumerate(shape[:-1])) + shape[-1]
    shown: list[int] = []

    def renumber(digits: re.Match[str]) -> str:
        shown.append(int(digits[0]))
        return str(len(shown) - 1)

    markup = typeset.wrapping_mathml(typeset.shortened(typeset.parse(numbered), _MOST_TERMS))
    return _DIGITS.sub(renumber, markup), shown
