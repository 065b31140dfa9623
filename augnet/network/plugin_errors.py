"""Turn an error in a user's heuristic or node into one that says where in the run it happened.

All is read off the traceback afterwards, so the nodes pay nothing for it and know nothing of it.
"""

from collections.abc import Callable
from functools import wraps
from inspect import signature
from numbers import Real
from traceback import walk_tb
from typing import Any, TypeVar, cast

from augnet.base.user_errors import describe_error, is_augnet_code, is_library_file
from augnet.errors import AugnetError, SettingsError
from augnet.heuristics import describe
from augnet.network.graph import Network
from augnet.network.nodes import ItemNode, Node
from augnet.network.signals import item_name

Method = TypeVar("Method", bound=Callable[..., Any])
_KNAPSACK_FIELDS = (
    "values, needs, capacities, residual_capacity, excess, surplus, prices, packed and fits"
)


def explains_plugin_errors(method: Method) -> Method:
    """Decorate a method of the scheduler, to raise a user's error as a `SettingsError`.

    The user's own error stays as the `__cause__`.
    """

    @wraps(method)
    def run(scheduler: Any) -> Any:
        try:
            return method(scheduler)
        except (AugnetError, MemoryError):
            raise
        except Exception as error:
            when = f"in pass {scheduler.probe.t} of epoch {scheduler.probe.k}"
            if message := _message(error, scheduler.network, when):
                raise SettingsError(message) from error
            raise

    return cast(Method, run)


def _message(error: Exception, network: Network, when: str) -> str | None:
    """Describe the error, or return None if no code of the user's is part of this network."""
    heuristic, said = network.knapsack.heuristic, describe_error(error)
    own_heuristic = not is_augnet_code(type(heuristic))
    item, node = _failing_item_or_node(error, network)
    if node is not None:
        where = f" on {_named(node.item, network)}" if isinstance(node, ItemNode) else ""
        return f"Your node {type(node).__name__} failed{where} {when}: {said}."
    if own_heuristic:
        name = f"Your heuristic {describe(heuristic).name}"
        if item is not None:
            cause = _likely_cause(error, item, network)
            return f"{name} failed on {_named(item, network)} {when}: {said}. {cause}".strip()
        for item, utility in network.knapsack.utilities.items() or _recomputed_utilities(network):
            if not isinstance(utility, Real):
                return (
                    f"{name} gave {utility!r:.40} as the utility of {_named(item, network)} "
                    f"{when}; it must return one number."
                )
    kinds = {type(one) for one in (network.initial, network.items[0], network.knapsack, heuristic)}
    if own := " or ".join(sorted(kind.__name__ for kind in kinds if not is_augnet_code(kind))):
        frames = [frame for frame, _ in walk_tb(error.__traceback__)]
        if not all(is_library_file(frame.f_code.co_filename) for frame in frames):
            return f"Your {own} failed {when}: {said}."
        return (
            f"The network failed {when}: {said}. Most likely a method of {own} takes or returns "
            "something other than what the built-in one does."
        )
    return None


def _failing_item_or_node(error: Exception, network: Network) -> tuple[int | None, Node | None]:
    """Find the item whose utility was asked for, or else the user's node that was running."""
    item, node = None, None
    for frame, _ in walk_tb(error.__traceback__):
        owner, ours = (
            frame.f_locals.get("self"),
            is_augnet_code(frame.f_globals.get("__name__", "")),
        )
        if isinstance(owner, Node) and not ours:
            item, node = None, owner
        elif owner is network.knapsack and "utility" in frame.f_code.co_names:
            item = frame.f_locals.get("item")
            node = (
                node if item is None or is_augnet_code(type(network.knapsack.heuristic)) else None
            )
    return item, node


def _recomputed_utilities(network: Network) -> list[tuple[int, Any]]:
    try:
        return list(network.knapsack.utility().items())
    except Exception:
        return []


def _likely_cause(error: Exception, item: int, network: Network) -> str:
    knapsack = network.knapsack.knapsack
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
        try:
            signature(network.knapsack.heuristic.utility).bind(item, 0.0, knapsack)
        except TypeError:
            return "It is called as utility(self, item, signal, knapsack)."
        return "The knapsack holds plain lists: loop over them with zip, or use np.array."
    return ""


def _named(item: int, network: Network) -> str:
    node, name = item_name(item), network.knapsack.knapsack.problem.items[item]
    return node if name == node else f"{node} ({name})"
