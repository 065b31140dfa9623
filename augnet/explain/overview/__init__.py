"""The search level as data: all runs of a search, and where its gain came from."""

from augnet.explain.overview.item_grid import ItemGrid, ItemGroup
from augnet.explain.overview.one_run import RunColumns, RunOverview
from augnet.explain.overview.whole_search import Overview, overview_of
from augnet.search import Search, record_of

__all__ = [
    "ItemGrid",
    "ItemGroup",
    "Overview",
    "RunColumns",
    "RunOverview",
    "Search",
    "overview_of",
    "record_of",
]
