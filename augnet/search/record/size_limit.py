"""The size past which a search is not shown or saved."""

from augnet.errors import LimitError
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
    epochs = settings.run_budget(0) * settings.runs * len(settings.heuristics)
    most = min(MAX_EPOCHS, MAX_WEIGHTS // problem.n)
    if epochs > most and not settings.evolves:
        raise LimitError(
            f"A search of this problem can be shown or saved with up to {most:,} epochs, restarts "
            f"included, and this one has {epochs:,}. Ask for fewer --epochs or --restarts."
        )
