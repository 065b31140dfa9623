"""Supply the frames of any level from the record of a search."""

from functools import cached_property
from itertools import groupby

from augnet.explain.overview import Overview, overview_of
from augnet.explain.storyboard import Story
from augnet.explain.verdict import Proof
from augnet.search import SearchRecord
from augnet.view.animator.frame_layout import FrameLayout
from augnet.view.animator.search_layout import SearchLayout
from augnet.view.plots.search_plot import span

_MOST_REPLAYED = 10  # epochs; each takes up to a second at 30×500


class FrameSource:
    """A search and its signals: all that its record has kept, or else those of a few epochs."""

    def __init__(self, record: SearchRecord, prove: Proof = True, repeats: bool = False) -> None:
        self.record, self._proof, self.repeats = record, prove, repeats
        self.name = record.problem.name

    @cached_property
    def overview(self) -> Overview:
        """The data of the search level."""
        return overview_of(self.record, self._proof)

    @cached_property
    def story(self) -> Story:
        """The data of the other levels: every signal, or the epochs that matter most."""
        if self.record.trace is not None:  # it may end within an epoch, which no replay does
            return Story(self.record.trace, self._proof, self.record)
        if len(self.record) <= _MOST_REPLAYED:
            return self._replay(set(self.record.k.tolist()))
        chosen: set[int] = set()
        for k in self.overview.key_epochs:
            if len(more := chosen | self._with_previous(k)) > _MOST_REPLAYED:
                break
            chosen = more
        return self._replay(chosen)

    def layout(self, level: str) -> FrameLayout | SearchLayout:
        """Return what lists and draws the frames of a level."""
        if level == "search":
            return SearchLayout(self.overview)
        return FrameLayout(self.story, level, self.repeats, self._selection())

    def include_epoch(self, k: int) -> None:
        """Make sure that `story` holds epoch `k`. If it must change, it keeps the best epoch."""
        # Of a large problem, the usual story would take seconds to replay only to be replaced.
        held = self.story.epochs if self.record.trace is not None or "story" in vars(self) else ()
        if all(epoch.k != k for epoch in held):
            self.story = self._replay({*self._with_previous(k), *self.overview.key_epochs[:2]})

    def _selection(self) -> str:
        """List the epochs of `story`, such as "epochs 1, 3–4 of 7,915", unless it holds all."""
        epochs = [epoch.k for epoch in self.story.epochs]
        if self.record.trace is not None or len(epochs) == self.record.attempts:
            return ""
        in_a_row = [[*group] for _, group in groupby(epochs, lambda k: k - epochs.index(k))]
        listed = ", ".join(span(group[0], group[-1]) for group in in_a_row)
        return f"{'epoch' if len(epochs) == 1 else 'epochs'} {listed} of {self.record.attempts:,}"

    def _with_previous(self, k: int) -> set[int]:
        """An epoch's frame says what changed since the epoch before, so it needs that too."""
        record = self.record
        return {k - 1, k} if k - 1 in record and k > record.run_of(k).first_epoch else {k}

    def _replay(self, epochs: set[int]) -> Story:
        return Story(self.record.replay(*epochs), self._proof, self.record)
