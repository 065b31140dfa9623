"""The verdict on a search that left a result but no trace."""

from augnet.explain.verdict import Proof, Verdict, optimum_of
from augnet.search import Result, solve

_OF_GREEDY = "heuristic", "reading", "initial_node", "item_node", "knapsack_node"


def judged(result: Result, prove: Proof = True) -> Verdict:
    """Greedy is run afresh, as the search's first epoch need not have been at ω = 1."""
    optimum = result.optimum
    if optimum is None and (proof := optimum_of(result.problem, prove)):
        optimum = proof.value
    options = {name: getattr(result.settings, name) for name in _OF_GREEDY}
    greedy = solve(result.problem, strategy="none", **options)
    return Verdict(result.value, greedy.value, optimum, result.upper_bound)
