"""A question of the quiz, and its options."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from augnet.explain.explanation import Explanation


class Option(NamedTuple):
    """`key` answers with it, and `why` says, with the numbers, why it is right or wrong."""

    key: str
    label: str
    why: Explanation
    formula: str = ""  # shown before the answer is given


@dataclass(frozen=True)
class Question:
    """It is asked at `phase`, whose state does not give the answer away."""

    topic: str
    phase: int
    prompt: str
    options: tuple[Option, ...]
    right: int
    formula: str = ""
    givens: tuple[tuple[str, ...], ...] = ()  # a table, with its header


def numbered(answers: Sequence[tuple[str, Explanation]]) -> tuple[Option, ...]:
    """Options that are no items, with the keys 1, 2, 3…"""
    return tuple(Option(str(key), *answer) for key, answer in enumerate(answers, 1))


def item_keys(items: Sequence[int]) -> list[str]:
    """Key 2 is T2. Where a number takes two keys, the options have letters instead."""
    return [str(item + 1) for item in items] if max(items) < 9 else list("ABCD"[: len(items)])
