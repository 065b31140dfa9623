"""A run as lines of text, for the text trace and the stepper."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from augnet.explain.explanation import Explanation, join_names
from augnet.explain.labels import titles
from augnet.explain.steps.any_event import explain
from augnet.explain.storyboard import EpochGroup, Story, folds
from augnet.learning import decisions
from augnet.network import events
from augnet.trace import Phase

_NOT_COUNTED = "Repeats do not count toward the epochs asked for."
_ENDINGS = decisions.Restarted, decisions.Stopped


class Line(NamedTuple):
    """One step: when, who, and its explanation."""

    k: int
    t: int
    who: str
    explanation: Explanation

    @classmethod
    def of(cls, phase: Phase, explanation: Explanation) -> "Line":
        return cls(phase.k, phase.t, " ".join(titles.actor(phase)).strip(), explanation)

    @property
    def margin(self) -> str:
        """The columns to the left of the equation."""
        return f"k={self.k:<2} t={self.t:<2} {self.who:<17}"

    def __str__(self) -> str:
        equation, _, sentence = str(self.explanation).partition("\n")
        return f"{self.margin}{equation}\n{' ' * len(self.margin)}{sentence}"


def lines_of(story: Story, phases: range, level: str, repeats: bool) -> Iterator[Line]:
    """Some phases of a run. Above the signal level, repeats fold unless `repeats` is set."""
    trace, folding = story.trace, not repeats and level != "signal"
    within = [
        EpochGroup(epochs)
        for chapter in story.chapters(repeats=not folding)
        if (epochs := tuple(epoch for epoch in chapter.epochs if epoch.end_phase in phases))
    ]
    chapters = {chapter.last.end_phase: chapter for chapter in within}
    hidden = {
        index
        for chapter in within
        if folding and folds(chapter.last) and chapter.epochs[0].first_phase in phases
        for index in range(chapter.epochs[0].first_phase, _fold_end(chapter))
    }
    state = trace.state_after(phases.start - 1)
    for index in phases:
        state.apply(phase := trace.phases[index])
        if index in chapters:
            yield from _chapter(story, chapters[index], Line.of(phase, explain(phase, state)))
        elif isinstance(phase, (events.Intervention, *_ENDINGS)) or (
            index not in hidden and _shows(phase, level)
        ):
            yield Line.of(phase, explain(phase, state))
        if isinstance(phase, decisions.Stopped):
            yield from result(story)


def result(story: Story) -> Iterator[Line]:
    """The best packing, and how it compares."""
    if (best := story.best) and (verdict := story.verdict):
        values = ", ".join(f"{mark.term} {mark.text}" for mark in verdict.benchmarks)
        packing = f"The best packing is epoch {best.k}'s: {join_names(story.trace.problem, best.packed, 12)}."
        last = story.trace.phases[-1]
        yield Line(
            last.k, last.t, "result", Explanation("", values, f"{verdict.with_advice} {packing}")
        )


def _fold_end(chapter: EpochGroup) -> int:
    """A lone repeat loses only its passes; a run of them becomes one line, learning and all."""
    return chapter.last.last_phase + 1 if len(chapter.epochs) > 1 else chapter.last.end_phase


def _shows(phase: Phase, level: str) -> bool:
    """`epoch` shows the results and the learning, `pass` adds K's choices, `signal` shows all."""
    if isinstance(phase, events.EpochStarted | events.KnapsackActivation):
        return level != "epoch"
    return level == "signal" or isinstance(phase, events.EpochEnded | decisions.Decision)


def _chapter(story: Story, chapter: EpochGroup, end: Line) -> Iterator[Line]:
    headline = story.headline(chapter)
    if len(chapter.epochs) > 1:
        yield end._replace(who="repeats", explanation=Explanation("", headline, _NOT_COUNTED))
        return
    yield end._replace(explanation=replace(end.explanation, sentence=headline))
    if (change := story.change(chapter.last)) and (change.entered or change.left):
        said = Explanation("", change.title, change.account)
        yield end._replace(who="what changed", explanation=said)
