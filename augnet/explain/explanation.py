"""The form in which a step is explained, and the ways in which sentences name items."""

from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral

from augnet.base.event import Origin
from augnet.base.number_format import apart, exact
from augnet.errors import SettingsError
from augnet.explain.labels import typeset
from augnet.network.signals import Action, item_name
from augnet.problem import Problem
from augnet.problem.copies import original_items

TIE = "the lowest number wins"
MOVES = {Action.ASSIGN: "goes in", Action.REMOVE: "comes out", Action.RESTORE: "goes back in"}
_UNITS = {"kg", "tonnes", "litres", "liters", "minutes", "hours", "days", "gb", "m²", "m³"}


@dataclass(frozen=True)
class Explanation:
    """One step of a run in three forms. Every view takes its wording from here.

    Attributes
    ----------
    formula : str
        The rule in symbols, such as "IFK3 = OFTK3 · ω3".
    numbers : str
        The same with this run's numbers.
    sentence : str
        What happened, in plain words.
    origin : Origin, default Origin.PAPER
        Whose idea the step is: the paper's, our reading, our extension or the user's.
    by_cases : bool, default False
        Whether the formula lists cases, so that the numbers cannot continue it.

    Examples
    --------
    >>> Explanation("IFK1 = OFTK1 · ω1", "IFK1 = 8 · 1.5 = 12", "K receives 12.").equation
    'IFK1 = OFTK1 · ω1 = 8 · 1.5 = 12'
    """

    formula: str
    numbers: str
    sentence: str
    origin: Origin = Origin.PAPER
    by_cases: bool = False

    @property
    def equation(self) -> str:
        """Formula and numbers on one line, as one chain where they share a left side."""
        if not self.formula:
            return self.numbers
        left, equals, right = self.numbers.partition(" ← " if " ← " in self.numbers else " = ")
        if equals and self.formula.startswith(left + equals) and not self.by_cases:
            return f"{self.formula} = {right}"
        return f"{self.formula}. Here: {self.numbers}"

    @property
    def formula_latex(self) -> str:
        """The formula as LaTeX for math mode, without dollar signs."""
        return typeset.mathtext(typeset.parse(self.formula))

    @property
    def numbers_latex(self) -> str:
        """The worked form as LaTeX for math mode, without dollar signs."""
        return typeset.mathtext(typeset.parse(self.numbers))

    @property
    def label(self) -> str:
        """A mark for what is not the paper's own, such as "[tables only]"."""
        return "" if self.origin == Origin.PAPER else f"[{self.origin}]"

    def __str__(self) -> str:
        return f"{self.equation}\n{self.sentence} {self.label}".rstrip()


def find_item(name: int | str, problem: Problem) -> int:
    """Return the index of the item "T3", "3" or "Tent". A Python integer counts from 0."""
    if isinstance(name, Integral) and 0 <= int(name) < problem.n:
        return int(name)
    wanted, numbers = " ".join(str(name).split()).casefold(), range(1, problem.n + 1)
    for names in (map("T{}".format, numbers), problem.items, map(str, numbers)):
        found = [i for i, known in enumerate(names) if " ".join(known.split()).casefold() == wanted]
        if len(found) > 1:
            raise SettingsError(
                f'{join_nodes(found)} are all called "{name}". Use one of those names.'
            )
        if found and isinstance(name, str):
            return found[0]
    raise SettingsError(f'There is no item "{name}". Use T1 to T{problem.n}, or an item\'s name.')


def node_and_name(problem: Problem, item: int) -> str:
    """Name an item as "T3 (Fleet)", or as "T3" if it has no name of its own."""
    node, name = item_name(item), " ".join(problem.items[item].split())
    return node if name in (node, "") else f"{node} ({name})"


def name_of(problem: Problem, item: int) -> str:
    """Return an item's own name, with its node if another item has the same name."""
    name = " ".join(problem.items[item].split())
    is_unique = problem.items.count(problem.items[item]) == 1
    return name if name and is_unique else node_and_name(problem, item)


def join_names(
    problem: Problem, items: Sequence[int], most: int = 3, counts_copies: bool = True
) -> str:
    """Name some items, as in "Tent and Van × 2". More than `most` are only counted.

    Where it matters which copy is meant, `counts_copies=False` gives "Van (copy 2)".
    """
    originals = original_items(problem, items)
    if len(originals if counts_copies else items) > most:
        return f"{len(items)} items"
    if not counts_copies:
        return join([name_of(problem, item) for item in items])
    names = [
        one.label(sum(one.counts.values())) if one.has_copies else name_of(problem, *one.counts)
        for one in originals
    ]
    return join(names)


def join_nodes(items: list[int], most: int = 8) -> str:
    """Name some item nodes, as in "T1, T4 and T7". Those after the first `most` are counted."""
    names = [item_name(item) for item in items[:most]]
    if len(items) > most:
        names.append(f"{len(items) - most} more")
    return join(names)


def amount_of(amount: float, resource: str) -> str:
    """Give an amount of a resource: "5 of volume", or "5 kg" where its name is a common unit."""
    return f"{exact(amount)} {'' if resource.lower() in _UNITS else 'of '}{resource}"


def before_and_after(was: float, now: float) -> str:
    """Show a change as "1.52 → 2.14", or a number that stays as "1.52"."""
    return " → ".join(dict.fromkeys(apart(was, now)))


def join(names: Sequence[str]) -> str:
    """Join words as a list in prose: "a, b and c", or "nothing" if there are none."""
    if len(names) < 2:
        return names[0] if names else "nothing"
    return f"{', '.join(names[:-1])} and {names[-1]}"
