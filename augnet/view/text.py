"""Show a trace as text."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from augnet.base import choices
from augnet.base.argument_checks import check_choice
from augnet.base.event import Origin
from augnet.errors import SettingsError
from augnet.explain.explanation import Explanation, join_names
from augnet.explain.labels import titles
from augnet.explain.steps.between_epochs import REPEAT_RULE
from augnet.explain.steps.dispatch import explain
from augnet.explain.steps.workings import workings_after, workings_before
from augnet.explain.storyboard import EpochGroup, Story, folds
from augnet.explain.verdict import Proof
from augnet.learning import decisions
from augnet.network import events
from augnet.trace import Phase, Trace

__all__ = ["Line", "as_text", "lines"]

RESULT = "result"  # the `who` of a run's last line
_ENDINGS = decisions.Restarted, decisions.Stopped


class Line(NamedTuple):
    """One step of a text trace. Printing it gives two rows: the equation, then the sentence.

    Attributes
    ----------
    k, t : int
        The epoch and the pass.
    who : str
        Who acts, such as "K activation" or "learning".
    explanation : Explanation
        The step's formula, numbers and sentence.
    """

    k: int
    t: int
    who: str
    explanation: Explanation

    @classmethod
    def of(cls, phase: Phase, explanation: Explanation) -> "Line":
        """Return the line for a phase of a trace, with this explanation."""
        return cls(phase.k, phase.t, " ".join(titles.actor(phase)).strip(), explanation)

    @property
    def margin(self) -> str:
        """The columns to the left of the equation."""
        return f"k={self.k:<2} t={self.t:<2} {self.who:<17}"

    def __str__(self) -> str:
        equation, _, sentence = str(self.explanation).partition("\n")
        return f"{self.margin}{equation}\n{' ' * len(self.margin)}{sentence}"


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
    if not isinstance(trace, Trace):
        raise SettingsError("Give a knapsack's trace. Any other network has trace.text(level).")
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


def lines_of(story: Story, phases: range, level: str, repeats: bool) -> Iterator[Line]:
    """Yield the lines of some phases. Above the signal level, repeats fold unless `repeats`."""
    trace, folding = story.trace, not repeats and level != "signal"
    within = [
        EpochGroup(epochs)
        for group in story.chapters(repeats=not folding)
        if (epochs := tuple(epoch for epoch in group.epochs if epoch.end_phase in phases))
    ]
    groups = {group.last.end_phase: group for group in within}
    hidden = {
        index
        for group in within
        if folding and folds(group.last) and group.epochs[0].first_phase in phases
        for index in range(group.epochs[0].first_phase, _fold_end(group))
    }
    state = trace.state_after(phases.start - 1)
    for index in phases:
        state.apply(phase := trace.phases[index])
        if index in groups:
            yield from _group_lines(story, groups[index], Line.of(phase, explain(phase, state)))
        elif isinstance(phase, (events.Intervention, events.GraphChanged, *_ENDINGS)) or (
            index not in hidden and _shows(phase, level)
        ):
            steps = [explain(phase, state)]
            if level == "signal":
                steps = [*workings_before(phase, state), *steps, *workings_after(phase, state)]
            yield from (Line.of(phase, step) for step in steps)
        if isinstance(phase, decisions.Stopped):
            yield from _result(story)


def _result(story: Story) -> Iterator[Line]:
    """Yield the last line of a run: the best packing, and how it compares."""
    if (best := story.best) and (verdict := story.verdict):
        values = ", ".join(f"{mark.term} {mark.text}" for mark in verdict.benchmarks)
        items = join_names(story.trace.problem, best.packed, 12)
        packing = f"The best packing is epoch {best.k}'s: {items}."
        last = story.trace.phases[-1]
        yield Line(
            last.k, last.t, RESULT, Explanation("", values, f"{verdict.with_advice} {packing}")
        )


def _fold_end(group: EpochGroup) -> int:
    """A lone repeat loses only its passes; a run of them becomes one line, learning and all."""
    return group.last.last_phase + 1 if len(group.epochs) > 1 else group.last.end_phase


def _shows(phase: Phase, level: str) -> bool:
    """`epoch` shows the results and the learning, `pass` adds K's choices, `signal` shows all."""
    if isinstance(phase, events.EpochStarted | events.KnapsackActivation):
        return level != "epoch"
    return level == "signal" or isinstance(phase, events.EpochEnded | decisions.Decision)


def _group_lines(story: Story, group: EpochGroup, end: Line) -> Iterator[Line]:
    headline = story.headline(group)
    if len(group.epochs) > 1:
        said = Explanation("", headline, REPEAT_RULE, Origin.READING)
        yield end._replace(who="repeats", explanation=said)
        return
    yield end._replace(explanation=replace(end.explanation, sentence=headline))
    if (change := story.change(group.last)) and (change.entered or change.left):
        said = Explanation("", change.title, change.account)
        yield end._replace(who="what changed", explanation=said)
