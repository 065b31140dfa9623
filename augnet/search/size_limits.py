"""The sizes past which a search is not traced, shown or saved."""

import numpy as np

from augnet.base import limits
from augnet.errors import LimitError
from augnet.heuristics import Priced, describe
from augnet.problem import Problem
from augnet.search.settings import Settings

MAX_EPOCHS = 100_000  # of all runs together, without repeats; the paper's budget is 4,000
MAX_WEIGHTS = 50_000_000  # epochs × items


def check_record_size(problem: Problem, settings: Settings) -> None:
    """Refuse, before any work, a search that is too long to show or to save.

    Parameters
    ----------
    problem : Problem
        The problem to be solved.
    settings : Settings
        The options of the search. `evolve` keeps only its improving epochs, and is never refused.

    Raises
    ------
    LimitError
        If the budget of all runs exceeds 100,000 epochs, or 50,000,000 epochs × items.
    """
    epochs = settings.total_budget
    most = min(MAX_EPOCHS, MAX_WEIGHTS // problem.n)
    if epochs > most and not settings.evolves:
        raise LimitError(
            f"A search of this problem can be shown or saved with up to {most:,} epochs, restarts "
            f"included, and this one has {epochs:,}. Ask for fewer epochs, restarts or attempts."
        )


def check_trace_size(problem: Problem, settings: Settings, epochs: float) -> None:
    """Refuse at once a trace that would pass the limit even without repeats."""
    n, needed = problem.n, np.maximum(problem.requirements.sum(axis=1), limits.SMALLEST_NUMBER)
    share_packed = min(1.0, float((problem.capacities / needed).min()))
    heuristic = settings.heuristics[0]
    passes = n * (1 - share_packed if describe(heuristic).starts_full else share_packed)
    # Each pass stores the G of every item that competes, unless G stays the same.
    per_epoch = 5 * n if isinstance(heuristic, Priced) else passes * (n - passes / 2) + 5 * n
    if epochs * per_epoch > limits.MAX_TRACE_NUMBERS:
        raise LimitError(
            f"This trace would hold about {epochs * per_epoch:,.0f} numbers, and the limit is "
            f"{limits.MAX_TRACE_NUMBERS:,}. Ask for fewer epochs, restarts or attempts, or trace "
            "a smaller problem."
        )
