"""Show the weights as a table: this epoch's, and after its end what learning made of them."""

from typing import NamedTuple

from augnet.explain.explanation import before_and_after, node_and_name
from augnet.trace import State


class WeightRow(NamedTuple):
    """An item's row. `weight` is "1.52", or "1.52 → 2.14" once learning has changed it."""

    item: int
    name: str
    weight: str
    packed: bool


def weight_rows(state: State) -> list[WeightRow]:
    """Return the table's rows, one for each item."""
    return [
        WeightRow(
            item,
            node_and_name(state.problem, item),
            before_and_after(*pair),
            bool(state.packed[item]),
        )
        for item, pair in enumerate(zip(state.ran_with, state.weights, strict=True))
    ]
