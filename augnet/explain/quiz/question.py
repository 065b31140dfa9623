"""A question and the screen that puts it. The quiz and the lesson are both lists of screens."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from string import ascii_uppercase
from typing import Any, NamedTuple

from augnet.explain.explanation import Explanation, node_and_name
from augnet.explain.labels import titles, typeset
from augnet.problem import Problem
from augnet.trace import Trace

# The parts of the page that a screen may show. "items" puts cards in the place of the network.
PARTS = (
    "items",
    "weights",
    "drag",
    "rings",
    "next",
    "symbols",
    "origins",
    "panel",
    "legend",
    "timeline",
    "caption",
    "position",
    "controls",
    "optimum",
    "inspect",
)
# The labels round a screen. A lesson may reword them.
WORDS = {
    "back": "Back",
    "next": "Next",
    "skip": "Skip",
    "chapters": "Chapters",
    "glossary": "Glossary",
    "leave": "Leave",
    "restart": "Start again",
    "next_chapter": "Next chapter",
    "finish": "Open the lab",
    "position": "{number} of {count}",
    "right": "Right.",
    "wrong": "Not quite.",
    "question_keys": "Press the key beside an answer.",
    "inspect_keys": "[ and ] look inside each node. Tab goes to the symbols.",
    "page_keys": "← → turn the pages.",
    "controls_keys": "← → move along, Enter opens an epoch, and Esc comes back.",
    "pack_keys": "Tab goes to an item, and Enter packs it.",
    "drag_keys": "← → move a ring, Tab goes to the next one, and Enter goes on.",
    "solve": "Show me",
    "sweep": "Run many seeds",
    "sweep_again": "Show the seeds",
    "compare": "How did I do?",
    "value": "value",
    "packed": "packed",
    "capacity": "There is room for",
    "no_room": "no room",
    "you": "You",
    "greedy": "Greedy",
    "optimum": "Best possible",
    "upper_bound": "Upper bound",
    "bound": "Value packed, and its bound",
    "values": "Value packed",
    "utilities": "Utility in pass 1",
    "score": "You got {right} of {count} right at the first try.",
    "answered": "You answered {label}.",
    "answer": "The answer is {label}.",
    "practice": "For practice: the answers are in the page. Your first answer counts.",
    "skipped": "Not answered.",
    "save": "Save the score",
}
_MOST_TERMS = 5  # of a sum


class Option(NamedTuple):
    """An answer to choose. `key` chooses it, and `why` says why it is right or wrong."""

    key: str
    label: str
    why: Explanation
    formula: str = ""  # shown before the answer is given


@dataclass(frozen=True)
class Question:
    """A question about a run. It is asked at `phase`, whose state does not give the answer away."""

    topic: str
    phase: int
    prompt: str
    options: tuple[Option, ...]
    right: int
    formula: str = ""
    givens: tuple[tuple[str, ...], ...] = ()  # a table, with its header

    def to_data(self) -> dict[str, Any]:
        """Return the question for the page, with its formulas typeset."""
        options = [
            {"key": key, "label": label, "formula": _typeset(formula)}
            | {"numbers": _typeset(why.numbers), "why": why.sentence}
            for key, label, why, formula in self.options
        ]
        data = {"prompt": self.prompt, "options": options, "right": self.right}
        return data | {"formula": _typeset(self.formula), "givens": self.givens}


class Bar(NamedTuple):
    """A row of a small bar chart."""

    label: str
    number: float
    text: str
    marked: bool = False
    note: str = ""


@dataclass(frozen=True)
class View:
    """Where the player stands behind a screen, and which of the `PARTS` it shows."""

    anchor: dict[str, Any]
    show: tuple[str, ...]
    select: str = ""
    map: tuple[int, ...] = ()
    label: str = ""  # stands above the picture
    notes: tuple[str, ...] = ()  # what each item's card says below its needs
    packing: dict[str, Any] | None = None  # what the cards show as packed, and how it fits


@dataclass(frozen=True)
class Screen:
    """A sentence or two, and one thing to do: a question, a task, or only to go on."""

    title: str
    text: str
    view: View
    solved_view: View | None = None  # once it is answered or solved
    question: Question | None = None
    because: str = ""  # follows any answer
    task: str = ""  # pack, compete, drag, sweep or score
    bars: tuple[Bar, ...] = ()
    bars_title: str = ""
    button: str = ""  # in place of "Next"

    def to_data(self) -> dict[str, Any]:
        """Return the screen for the page, in the shape that guide/types.js sets out."""
        plain = ("title", "text", "because", "task", "button")
        return {name: getattr(self, name) for name in plain} | {
            "view": asdict(self.view),
            "solvedView": self.solved_view and asdict(self.solved_view),
            "barsTitle": self.bars_title,
            "question": self.question and self.question.to_data(),
            "bars": [bar._asdict() for bar in self.bars],
        }


def anchor_at(trace: Trace, phase: int, kind: str) -> dict[str, Any]:
    """Name a phase by its epoch, pass and event, which is how the player finds it."""
    event = trace.phases[phase]
    return {"kind": kind, "k": event.k, "t": event.t, "step": titles.kind_of(event).__name__}


def lettered(answers: Sequence[tuple[str, Explanation]]) -> tuple[Option, ...]:
    """Make options with letters as their keys, since a digit would read as part of the answer."""
    return tuple(Option(ascii_uppercase[place], *answer) for place, answer in enumerate(answers))


def item_options(problem: Problem, why: dict[int, tuple[Explanation, str]]) -> tuple[Option, ...]:
    """Make an option of each item. Its key is its number, unless a number would take two keys."""
    keys = [str(item + 1) for item in why] if max(why) < 9 else ascii_uppercase
    keyed = zip(keys, why, strict=False)
    return tuple(Option(key, node_and_name(problem, item), *why[item]) for key, item in keyed)


def _typeset(formula: str) -> str | None:
    parts = typeset.shortened(typeset.parse(formula), _MOST_TERMS)
    return typeset.wrapping_mathml(parts) if parts else None
