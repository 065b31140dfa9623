"""An event in three forms: a formula, the same with numbers, and a sentence."""

from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral

from augnet.base.event import Origin
from augnet.base.number_format import apart
from augnet.errors import SettingsError
from augnet.network.signals import item_name
from augnet.problem import Problem

CHANGED = "This is not what the paper's equation gives: a signal or a method was changed."


@dataclass(frozen=True)
class Explanation:
    """The one source of wording for the text trace, the animator, the player and the stepper."""

    formula: str
    numbers: str
    sentence: str
    origin: Origin = Origin.PAPER

    @property
    def equation(self) -> str:
        """Formula and numbers on one line, as one chain where they share a left side."""
        if not self.formula:
            return self.numbers
        left, equals, right = self.numbers.partition(" ← " if " ← " in self.numbers else " = ")
        is_case_list = any(sign in self.formula for sign in (" if ", ";", "the best"))
        if equals and self.formula.startswith(left + equals) and not is_case_list:
            return f"{self.formula} = {right}"
        return f"{self.formula}. Here: {self.numbers}"

    @property
    def label(self) -> str:
        """A mark for what is not the paper's own, such as "[tables only]"."""
        return "" if self.origin == Origin.PAPER else f"[{self.origin}]"

    def __str__(self) -> str:
        return f"{self.equation}\n{self.sentence} {self.label}".rstrip()


def find_item(name: int | str, problem: Problem) -> int:
    """The index of "T3", "3" or an item's own name. A Python integer counts from 0."""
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
    """ "T3 (Fleet)", or "T3" for an item with no name of its own."""
    node, name = item_name(item), " ".join(problem.items[item].split())
    return node if name in (node, "") else f"{node} ({name})"


def name_of(problem: Problem, item: int) -> str:
    """An item's own name, where that alone tells it from the others."""
    name = " ".join(problem.items[item].split())
    return (
        name
        if name and problem.items.count(problem.items[item]) == 1
        else node_and_name(problem, item)
    )


def join_names(problem: Problem, items: Sequence[int], most: int = 3) -> str:
    """ "Tent and Food"; many items are only counted."""
    if len(items) > most:
        return f"{len(items)} items"
    return _joined([name_of(problem, item) for item in items])


def join_nodes(items: list[int], most: int = 8) -> str:
    """ "T1, T4 and T7", with a count in place of the tail of a long list."""
    names = [item_name(item) for item in items[:most]]
    if len(items) > most:
        names.append(f"{len(items) - most} more")
    return _joined(names)


def before_and_after(was: float, now: float) -> str:
    """Such as "1.52 → 2.14", or "1.52" for a number that stays."""
    return " → ".join(dict.fromkeys(apart(was, now)))


def _joined(names: list[str]) -> str:
    if len(names) < 2:
        return names[0] if names else "nothing"
    return f"{', '.join(names[:-1])} and {names[-1]}"
