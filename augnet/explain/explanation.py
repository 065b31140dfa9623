"""An event in three forms: a formula, the same with numbers, and a sentence."""

from dataclasses import dataclass

from augnet.base.event import Origin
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


def called(problem: Problem, item: int) -> str:
    """ "T3 (Fleet)", or "T3" for an item with no name of its own."""
    node, name = item_name(item), " ".join(problem.items[item].split())
    return node if name in (node, "") else f"{node} ({name})"


def listed(items: list[int], most: int = 8) -> str:
    """ "T1, T4 and T7", with a count in place of the tail of a long list."""
    names = [item_name(item) for item in items[:most]]
    if len(items) > most:
        names.append(f"{len(items) - most} more")
    if len(names) < 2:
        return names[0] if names else "nothing"
    return f"{', '.join(names[:-1])} and {names[-1]}"
