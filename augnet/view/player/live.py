"""Supply a live page, which holds the overview and asks Python for each epoch that it opens.

A wish is what the page asks for: {"k": 4, "passes": true} for an epoch, {"run": 2} for the items
of a run, or {} for no more than the overview.
"""

from collections.abc import Callable

from augnet.errors import SettingsError
from augnet.explain.overview import Search, overview_of, record_of
from augnet.explain.storyboard import Story
from augnet.problem.optimum import Optimum
from augnet.trace import Trace
from augnet.view.player import size_budget
from augnet.view.player.page_data import Data, build_page_data, steps_data
from augnet.view.player.search_data import excerpt_data, grid_data, overview_data, search_data

_FEW_ITEMS = 12  # an epoch's passes then cost next to nothing, and always come along


def opening_data(
    search: Search,
    wish: object,
    optimum: Optimum | None = None,
    check: Callable[[], None] = lambda: None,
) -> Data:
    """Return the data for `player.load`, with the epoch of the wish or else the nearest to it.

    `check` is called now and then, and may raise to cancel.
    """
    k, with_passes, _ = _read(wish)
    if isinstance(search, Trace):
        story = Story(search, optimum)
        data = build_page_data(story, _passes(story, k, with_passes), lambda share: check())
        if story.verdict:
            overview = overview_of(search)
            data["overview"] = overview_data(overview, story.verdict, [overview.best_run.number])
        return data
    overview = overview_of(search, optimum)
    data = search_data(overview, [overview.best_run.number], lambda share: check())
    if k is None:
        return data
    return data | answer(overview.record, wish, optimum, check)


def answer(
    search: Search,
    wish: object,
    optimum: Optimum | None = None,
    check: Callable[[], None] = lambda: None,
) -> Data:
    """Return the reply for `player.source`, or raise `SettingsError` if the wish cannot be met."""
    k, with_passes, run = _read(wish)
    if k is None:
        runs = overview_of(search).runs
        if run is None or run > len(runs):
            raise SettingsError(f"There is no run {run}: they go from 1 to {len(runs)}.")
        return {"items": grid_data(runs[run - 1].items())}
    if isinstance(search, Trace):
        story = Story(search, optimum)
        held = size_budget.only(story, _passes(story, k, with_passes))
        return steps_data(story, held, lambda share: check())
    record = record_of(search)
    nearest = int(record.k[min(int(record.k.searchsorted(k)), len(record) - 1)])
    return excerpt_data(record, nearest, with_passes, lambda share: check())


def _passes(story: Story, k: int | None, with_passes: bool) -> set[int]:
    """Return the epochs of a trace whose passes a wish needs. One within a fold has no frame."""
    if k is None or not story.epochs:
        return set()
    k = min(k, story.epochs[-1].k)
    has_frame = any(group.last.k == k for group in story.chapters())
    return {k} if with_passes or not has_frame or story.trace.problem.n <= _FEW_ITEMS else set()


def _read(wish: object) -> tuple[int | None, bool, int | None]:
    """Return a wish's epoch, whether it wants the passes, and its run."""
    wish = {} if wish is None else wish
    if isinstance(wish, dict):
        k, run = wish.get("k"), wish.get("run")
        if all(one is None or (type(one) is int and 1 <= one < 2**53) for one in (k, run)):
            return k, bool(wish.get("passes")), run
    raise SettingsError("The page must ask for an epoch or a run by its number, counted from 1.")
