"""Show a trace as text."""

from collections.abc import Iterator

from augnet.base import choices
from augnet.base.argument_checks import check_choice
from augnet.explain.steps.text_lines import Line, lines_of
from augnet.explain.storyboard import Story
from augnet.explain.verdict import Proof
from augnet.trace import Trace

__all__ = ["Line", "as_text", "lines"]


def lines(
    trace: Trace, level: str = "pass", *, repeats: bool = False, prove: Proof = True
) -> Iterator[Line]:
    """Return the steps of a trace at one level.

    Parameters
    ----------
    trace : Trace
        The recorded run.
    level : {"signal", "pass", "epoch"}, default "pass"
        How much one step is: a node's function, a choice of K, or a whole packing.
    repeats : bool, default False
        Whether to show each repeated epoch. By default several in a row fold into one step.
    prove : bool, float or Optimum, default True
        How the last step comes by the optimum. True looks for it if the problem is small, a number
        looks for that many seconds, and False does without it.

    Returns
    -------
    iterator of Line
        The steps in order, ending on the result.

    Raises
    ------
    SettingsError
        If there is no such level.
    """
    check_choice("level", level, choices.LEVELS)
    return lines_of(Story(trace, prove), range(len(trace.phases)), level, repeats)


def as_text(
    trace: Trace, level: str = "pass", *, repeats: bool = False, prove: Proof = True
) -> str:
    """Return a whole trace as text.

    Parameters
    ----------
    trace : Trace
        The recorded run.
    level : {"signal", "pass", "epoch"}, default "pass"
        How much one step is: a node's function, a choice of K, or a whole packing.
    repeats : bool, default False
        Whether to show each repeated epoch. By default several in a row fold into one step.
    prove : bool, float or Optimum, default True
        How the last step comes by the optimum. True looks for it if the problem is small, a number
        looks for that many seconds, and False does without it.

    Returns
    -------
    str
        Two rows for each step: its equation, then its sentence.

    Raises
    ------
    SettingsError
        If there is no such level.

    Examples
    --------
    >>> import augnet
    >>> run = augnet.Simulation(augnet.example("first"), heuristic="kmw", epochs=3, restarts=0)
    >>> _ = run.run()
    >>> "Tent replaced Water" in as_text(run.trace, "epoch")
    True
    """
    return "\n".join(map(str, lines(trace, level, repeats=repeats, prove=prove)))
