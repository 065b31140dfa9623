"""The search level as data: all runs of a search, and where its gain came from."""

from augnet.explain.overview.item_grid import ItemGrid
from augnet.explain.overview.one_run import RunColumns, RunOverview
from augnet.explain.overview.whole_search import Overview, overview_of

__all__ = ["ItemGrid", "Overview", "RunColumns", "RunOverview", "overview_of"]
