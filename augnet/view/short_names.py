"""Shorten users' names so that they fit, and still differ."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from unicodedata import east_asian_width

from augnet.problem import Problem


def cut(name: str, most: int = 24) -> str:
    """Cut a name to `most` letters by dropping its middle. A Chinese letter counts as two."""
    name = " ".join(name.split())
    wide = sum(east_asian_width(letter) == "W" for letter in name)
    if len(name) + wide <= most:
        return name
    most = most * len(name) // (len(name) + wide)
    tail = max(most // 3, 1)
    return f"{name[: most - tail - 1].rstrip()}…{name[-tail:].lstrip()}"


def distinct(names: Sequence[str], shorten: Callable[[str], str] = cut) -> list[str]:
    """Shorten names. Those that would be cut alike keep their differing part, or get a number."""
    labels = [shorten(name) for name in names]
    for label, count in Counter(labels).items():
        alike = [place for place, other in enumerate(labels) if other == label] if count > 1 else []
        different = {names[place] for place in alike}
        if len(different) > 1:
            first, last = min(different), max(different)  # these two have the least in common
            same = next(n for n, letter in enumerate(last) if first[n : n + 1] != letter)
            start = first.rfind(" ", 0, same) + 1 or max(same - 2, 0)
            for place in alike:
                labels[place] = shorten(f"…{names[place][start:]}" if start else names[place])
    counts = Counter(labels)
    return [shorten(f"{n}. {one}") if counts[one] > 1 else one for n, one in enumerate(labels, 1)]


class NameShortener:
    """A callable that shortens a problem's long names wherever they stand in a sentence."""

    def __init__(self, problem: Problem, most: int = 28) -> None:
        self._short: dict[str, str] = {}
        for group in (problem.items, problem.resources):
            long = [name for name in dict.fromkeys(group) if cut(name, most) != name]
            for name, label in zip(long, distinct(long, lambda x: cut(x, most)), strict=True):
                self._short[name] = self._short[" ".join(name.split())] = label
        names = sorted(filter(str.strip, self._short), key=len, reverse=True)
        self._pattern = re.compile("|".join(map(re.escape, names)) or "(?!)")

    def __call__(self, sentence: str) -> str:
        return self._pattern.sub(lambda found: self._short[found[0]], sentence)
