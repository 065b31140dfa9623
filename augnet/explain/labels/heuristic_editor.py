"""The words of the panel in which a student writes a heuristic and runs it against KMW."""

from collections.abc import Sequence

from augnet.base.number_format import counted

NAME = "My rule"
NOT_DEFINED = f'"{NAME}" is typed code, which never runs unasked. Open Your rule and press Run.'
WORST_LOSS = "Open the problem on which it loses most"
PANEL = {
    "task": (
        "Beat KMW. In each pass, the item with the largest utility G goes in, among those that "
        "fit. Write your own G in Python."
    ),
    "starter": '''\
from augnet.heuristics import ratio

class Mine:
    def utility(self, item, signal, knapsack):
        needs = knapsack.needs[item]
        return ratio(signal, sum(needs))
''',
    "names": [
        ("signal", "the item's value times its weight ω"),
        ("knapsack.needs[item]", "what the item needs of each resource"),
        ("knapsack.residual_capacity", "the room that is left in each resource; it can be 0"),
        ("knapsack.capacities", "the room in the empty knapsack"),
        ("knapsack.values", "every item's value"),
        ("knapsack.fits(item)", "whether an item still fits"),
        ("ratio(a, b)", "a / b, and infinity where b is 0"),
    ],
    "restorePin": "KMW is pinned now. Pin my earlier run again",
    "notRun": "This code came with a link or an earlier visit. Read it before you press Run.",
}  # fmt: skip


def on_one_problem(name: str, own: str, kmw: str) -> str:
    """Compare the values, already formatted, that the two heuristics pack without learning."""
    return f'On "{name}" your rule packs {own}, and KMW packs {kmw}.'


def on_the_set(own: Sequence[float], kmw: Sequence[float], items: int) -> str:
    """Compare the values that the two heuristics pack on each of many random problems."""
    wins = sum(one > other for one, other in zip(own, kmw, strict=True))
    losses = sum(one < other for one, other in zip(own, kmw, strict=True))
    percent = 100 * (sum(own) / sum(kmw) - 1)
    total = f"{abs(percent):.2f}% {'more' if percent > 0 else 'less'} than"
    return (
        f"On {len(own)} random problems of {counted(items, 'item')} it wins {wins}, ties "
        f"{len(own) - wins - losses} and loses {losses}. In all it packs "
        f"{total if percent else 'as much as'} KMW."
    )
