"""The command `augnet step`, which puts a prompt in front of the stepper."""

from augnet.cli.option_groups import FileOptions, ProofOptions, SearchOptions
from augnet.cli.options import Best, Source
from augnet.errors import SettingsError


def step(
    source: Source,
    search: SearchOptions,
    reading: FileOptions,
    proving: ProofOptions,
    best: Best = False,
) -> None:
    """Step through a run as in a debugger. Type help at its prompt.

    SOURCE may also be a saved trace. The default is one run of KMW, with 3 epochs.
    """
    from augnet.cli import sources
    from augnet.cli.stepper_prompt import Prompt
    from augnet.lab.stepper.stepper import Stepper
    from augnet.problem import Problem

    if source == "-":
        raise SettingsError("step reads its commands from standard input. Give the problem's file.")
    found = sources.open_viewed(source, reading, search, best)
    if best or not isinstance(found, Problem):
        stepper = Stepper(sources.trace_of(found, search, best), prove=proving.seconds)
    else:
        stepper = Stepper(found, sources.viewing_settings(search), prove=proving.seconds)
    Prompt(stepper, source).run()
