"""Turn an error in a user's heuristic or node into words that say where in the run it happened."""

from collections.abc import Callable, Iterable
from inspect import signature
from numbers import Real
from traceback import extract_tb

from augnet.base.user_errors import describe_error, is_augnet_code, is_library_file
from augnet.heuristics import describe
from augnet.network.node import Node
from augnet.network.nodes import KnapsackNode
from augnet.network.signals import item_name
from augnet.problem import Problem

_KNAPSACK_FIELDS = (
    "values, needs, capacities, residual_capacity, excess, surplus, prices, packed and fits"
)


def node_failure(
    error: Exception, node: Node, place: str, when: str, parts: Iterable[object]
) -> str | None:
    """Describe an error in `node`, or return None if none of the network's `parts` is a user's."""
    said, own = describe_error(error), {type(p) for p in parts if not is_augnet_code(type(p))}
    if not (names := " or ".join(sorted(kind.__name__ for kind in own))):
        return None
    if all(is_library_file(frame.filename) for frame in extract_tb(error.__traceback__)):
        return (
            f"The network failed {when}: {said}. Most likely a method of {names} takes or returns "
            "something other than what the built-in one does."
        )
    if type(node) in own:
        return f"Your node {type(node).__name__} failed on {place} {when}: {said}."
    return f"Your {names} failed {when}: {said}."


def heuristic_failure(error: Exception, node: KnapsackNode, when: str) -> str | None:
    """Describe an error that a user's heuristic caused, or return None if it was not that."""
    if is_augnet_code(type(node.heuristic)):
        return None
    who, problem = f"Your heuristic {describe(node.heuristic).name}", node.knapsack.problem
    if (asked := node.asked) is not None:
        said = f"{describe_error(error)}. {_likely_cause(error, asked, node)}".strip()
        return f"{who} failed on {named_item(asked, problem)} {when}: {said}"
    for item, utility in node.utilities.items():
        if not isinstance(utility, Real):
            said = f"{who} gave {utility!r:.40} as the utility of {named_item(item, problem)}"
            return f"{said} {when}; it must return one number."
    return None


def _likely_cause(error: Exception, item: int, node: KnapsackNode) -> str:
    knapsack = node.knapsack
    if isinstance(error, ZeroDivisionError):
        rooms = zip(knapsack.problem.resources, knapsack.residual_capacity, strict=True)
        cause = "A need, an excess or a price can be 0."
        if full := [resource for resource, room in rooms if room == 0]:
            cause = (
                f"No {full[0]} is left, and utility is called for every open item, even one that "
                "no longer fits."
            )
        elif not any(knapsack.needs[item]):
            cause = "This item needs nothing of any resource."
        return f"{cause} Divide with augnet.heuristics.ratio(a, b), which is infinite where b is 0."
    if isinstance(error, AttributeError) and error.obj is knapsack:
        return f"The knapsack has {_KNAPSACK_FIELDS}."
    if isinstance(error, IndexError):
        return "Items and resources count from 0, and needs goes by [item][resource]."
    if isinstance(error, TypeError):
        if not accepts(node.heuristic.utility, item, 0.0, knapsack):
            return "It is called as utility(self, item, signal, knapsack)."
        return "The knapsack holds plain lists: loop over them with zip, or use np.array."
    return ""


def accepts(method: Callable[..., object], *arguments: object) -> bool:
    """Return whether a method's signature allows a call with these arguments."""
    try:
        signature(method).bind(*arguments)
    except (TypeError, ValueError):
        return False
    return True


def named_item(item: int, problem: Problem) -> str:
    """Name an item's node as "T3 (Axe)"."""
    node, name = item_name(item), problem.items[item]
    return node if name == node else f"{node} ({name})"
