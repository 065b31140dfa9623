"""Shorten names for a narrow column, and keep them apart."""

from collections import Counter
from collections.abc import Sequence
from os.path import commonprefix


def short_names(names: Sequence[str], most: int) -> list[str]:
    """Names that would be cut to the same text keep the part in which they differ."""
    names = [" ".join(name.split()) for name in names]
    cuts = [_cut(name, most) for name in names]
    for cut, count in Counter(cuts).items():
        alike = [place for place, other in enumerate(cuts) if other == cut] if count > 1 else []
        shared = commonprefix([names[place] for place in alike])  # noqa: RUF071 (not paths)
        start = max(shared.rfind(" ") + 1, len(shared) - most // 3)
        for place in alike:
            if start and len(names[place]) > most:
                head, rest = names[place][: most // 4], names[place][start:]
                room = most - len(head) - 2
                cuts[place] = f"{head}…{rest[:room]}" + "…" * (len(rest) > room)
    counts = Counter(cuts)
    return [f"{cut} ({place})" if counts[cut] > 1 else cut for place, cut in enumerate(cuts, 1)]


def _cut(name: str, most: int) -> str:
    tail = most // 3
    return name if len(name) <= most else f"{name[: most - tail - 1]}…{name[-tail:]}"
