"""Complete the arguments of the stepper's commands."""

from augnet.lab.stepper.breakpoints import DECISIONS, SIGNALS
from augnet.lab.stepper.live_run import LEVELS
from augnet.network.signals import item_name
from augnet.trace import Trace


def arguments(command: str, trace: Trace, commands: list[str]) -> list[str]:
    """Return all the arguments that may follow a command."""
    problem = trace.problem
    items = [*map(item_name, range(problem.n)), *(" ".join(name.split()) for name in problem.items)]
    return {
        "next": [*LEVELS],
        "back": [*LEVELS],
        "break": [*DECISIONS, *(f"{signal}=" for signal in SIGNALS), *items],
        "show": ["ranking", "weights", "I", "K", *items],
        "why": items,
        "set": ["alpha", *(f"weight {item}" for item in items)],
        "compare": [str(epoch.k) for epoch in trace.epochs],
        "help": commands,
    }.get(command, [])


def completions(typed: str, word: str, choices: list[str]) -> list[str]:
    """Return what may replace `word`, the last of all that is `typed` after the command."""
    start, wanted = len(typed) - len(word), typed.casefold()
    fitting = [choice[start:] for choice in choices if choice.casefold().startswith(wanted)]
    # `set w` is to become `set weight`, not a list of every item.
    return sorted(
        {"weight" if rest.startswith("weight ") and not start else rest for rest in fitting}
    )
