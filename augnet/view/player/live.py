"""Supply a live page, which holds the overview and asks Python for each epoch that it opens.

A wish is what the page asks for: {"k": 4, "passes": true} for an epoch, {"run": 2} for the items
of a run, or {} for no more than the overview. `check` is called now and then, and raises to cancel.
"""

from collections.abc import Callable

from augnet.errors import SettingsError
from augnet.explain.overview import overview_of
from augnet.explain.storyboard import Story
from augnet.problem.optimum import Optimum
from augnet.search import Search, SearchRecord, record_of
from augnet.view.player.epoch_data import Data, excerpt_data, steps_data
from augnet.view.player.page_data import grid_data, search_data

_FEW_ITEMS = 12  # an epoch's passes then cost next to nothing, and always come along
Check = Callable[[], None]


def opening_data(
    search: Search, wish: object, optimum: Optimum | None = None, check: Check = lambda: None
) -> Data:
    """Return the data for `player.load`, with the epoch of the wish or else the nearest to it."""
    record, (k, with_passes, _) = record_of(search), _read(wish)
    data = search_data(record, optimum, lambda share: check(), every_grid=False)
    return data | _epochs(record, k, with_passes, optimum, check)


def answer(
    search: Search, wish: object, optimum: Optimum | None = None, check: Check = lambda: None
) -> Data:
    """Return the reply for `player.source`, or raise `SettingsError` if the wish cannot be met."""
    record, (k, with_passes, run) = record_of(search), _read(wish)
    if k is not None:
        return _epochs(record, k, with_passes, optimum, check)
    if run is None or run > len(record.runs):
        raise SettingsError(f"There is no run {run}: they go from 1 to {len(record.runs)}.")
    return {"items": grid_data(overview_of(record).runs[run - 1].items())}


def _epochs(
    record: SearchRecord, k: int | None, with_passes: bool, optimum: Optimum | None, check: Check
) -> Data:
    """Return the epoch nearest to `k`; and if the whole trace is kept, the others' frames too."""
    wanted = set(record.k[: record.k.searchsorted(k) + 1][-1:].tolist() if k else [])
    if record.trace is None:
        return excerpt_data(record, min(wanted), with_passes, lambda share: check()) if k else {}
    story = Story(record.trace, optimum, record)
    framed = {group.last.k for group in story.chapters()}
    # An epoch within a fold has no frame, so only its passes can show it.
    needs_passes = with_passes or not wanted <= framed or record.problem.n <= _FEW_ITEMS
    detailed = wanted if needs_passes else set()
    return steps_data(story, framed | {*record.k[:1].tolist()}, detailed, lambda share: check())


def _read(wish: object) -> tuple[int | None, bool, int | None]:
    """Return a wish's epoch, whether it wants the passes, and its run."""
    wish = {} if wish is None else wish
    if isinstance(wish, dict):
        k, run = wish.get("k"), wish.get("run")
        if all(one is None or (type(one) is int and 1 <= one < 2**53) for one in (k, run)):
            return k, bool(wish.get("passes")), run
    raise SettingsError("The page must ask for an epoch or a run by its number, counted from 1.")
