"""The words people use to label columns and rows."""

import re
import unicodedata

from augnet.io.sheet import Cell, as_name

_VALUE = re.compile(
    r"((total|net|expected|item|project|net present) )?"
    r"(values?|profits?|benefits?|npv|returns?|revenues?|gains?|utility|score|payoff|worth|reward"
    r"|wert|gewinn|nutzen|valeur|valor|valore|waarde)( (in )?(usd|eur|gbp|chf|k))?"
)
_NAME = re.compile(
    r"(items?|projects?|products?|objects?|options?|tasks?|articles?)( name)?"
    r"|names?|title|label|projekt|artikel|nom|nombre"
)
_IDENTIFIER = re.compile(
    r"(\w+ )?(id|no|nr|code|ref|number|index)|(item|project|product)id"
    r"|idx|num|sku|key|row|pos|serial|identifier|reference|unnamed \d+"
)
_CAPACITY = re.compile(
    r"((total|max|maximum|resource) )?"
    r"(capacity|capacities|limits?|available|availability|budgets?|cap|supply|rhs|constraints?)"
    r"|max|maximum|kapazitat|capacite|capacidad|limite"
)
_SUMMARY = r"(grand |sub ?)?totals?|sums?|summe|gesamt|totale|totaal|suma|somme|average|mean"


def plain_name(cell: Cell) -> str:
    """A heading for comparing: letter case and stray spaces do not count."""
    return " ".join(unicodedata.normalize("NFKC", as_name(cell)).casefold().split())


def _words(cell: Cell) -> str:
    """A label without its unit, accents or punctuation: "Value (k€)" is "value"."""
    text = re.sub(r"\(.*?\)|\[.*?\]", "", plain_name(cell)[:80])
    letters = "".join(c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+", letters))


def means_value(cell: Cell) -> bool:
    """Whether a heading stands for cᵢ."""
    return _VALUE.fullmatch(_words(cell)) is not None


def means_name(cell: Cell) -> bool:
    """Whether a heading stands for the items' names."""
    return _NAME.fullmatch(_words(cell)) is not None


def means_identifier(cell: Cell) -> bool:
    """Whether a heading stands for a running number or code."""
    return as_name(cell).endswith("#") or _IDENTIFIER.fullmatch(_words(cell)) is not None


def means_capacity(cell: Cell) -> bool:
    """Whether a row's label stands for bⱼ."""
    return _CAPACITY.fullmatch(_words(cell)) is not None


def means_total(cell: Cell) -> bool:
    """Whether a row's label is just "Total", or the like."""
    return re.fullmatch(_SUMMARY, _words(cell)) is not None


def mentions_total(cell: Cell) -> bool:
    """Whether such a word is part of a row's label, as in "Total needed"."""
    return re.search(rf"\b({_SUMMARY})\b", _words(cell)) is not None
