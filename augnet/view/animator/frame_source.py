"""Supply the frames of any level, from a trace or from the record of a search."""

from functools import cached_property

from augnet.explain.labels import plot_labels
from augnet.explain.overview import Overview, Search, overview_of, record_of
from augnet.explain.storyboard import Story
from augnet.explain.verdict import Proof, optimum_of
from augnet.trace import Trace
from augnet.view.animator.frame_layout import FrameLayout
from augnet.view.animator.search_layout import SearchLayout

_MOST_REPLAYED = 10  # epochs; each takes up to a second at 30×500


class FrameSource:
    """A search and its signals: all those of a trace, or those of a few epochs, replayed."""

    def __init__(self, search: Search, prove: Proof = True) -> None:
        self.search = search if isinstance(search, Trace) else record_of(search)
        self.problem = search.problem
        self._proof = getattr(search, "proof", None) or prove

    @cached_property
    def overview(self) -> Overview:
        """The data of the search level."""
        return overview_of(self.search, optimum_of(self.problem, self._proof))

    @cached_property
    def story(self) -> Story:
        """The data of the other levels: the whole trace, or the epochs that matter most."""
        if isinstance(self.search, Trace):
            return Story(self.search, self._proof)
        if len(self.search) <= _MOST_REPLAYED:
            return self._replay(set(self.search.k.tolist()))
        chosen: set[int] = set()
        for k in self.overview.key_epochs:
            if len(more := chosen | self._with_previous(k)) > _MOST_REPLAYED:
                break
            chosen = more
        return self._replay(chosen)

    @property
    def selection(self) -> str:
        """Which epochs `story` holds, or nothing if it holds all."""
        if isinstance(self.search, Trace) or len(self.story.epochs) == self.search.attempts:
            return ""
        return plot_labels.some_epochs([e.k for e in self.story.epochs], self.search.attempts)

    def has_frames(self, level: str) -> bool:
        """Return whether a level has anything to show, which an unfinished trace may not."""
        if not isinstance(self.search, Trace):
            return True
        return self.story.best is not None if level == "search" else bool(self.story.stops(level))

    def layout(self, level: str, repeats: bool) -> FrameLayout | SearchLayout:
        """Return what lists and draws the frames of a level."""
        if level == "search":
            return SearchLayout(self.overview)
        return FrameLayout(self.story, level, repeats, self.selection)

    def include_epoch(self, k: int) -> None:
        """Make sure that `story` holds epoch `k`. If it must change, it keeps the best epoch."""
        if isinstance(self.search, Trace):
            return
        if "story" not in vars(self) or all(epoch.k != k for epoch in self.story.epochs):
            self.story = self._replay({*self._with_previous(k), *self.overview.key_epochs[:2]})

    def _with_previous(self, k: int) -> set[int]:
        """An epoch's frame says what changed since the epoch before, so it needs that too."""
        record = self.overview.record
        return {k - 1, k} if k - 1 in record and k > record.run_of(k).first_epoch else {k}

    def _replay(self, epochs: set[int]) -> Story:
        story = Story(self.overview.record.replay(*epochs), prove=False)
        story.verdict = self.overview.verdict  # these epochs may lack the better greedy packing
        return story
