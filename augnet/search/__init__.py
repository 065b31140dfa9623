"""The search: epochs make a run, and runs make a search.

`outline` is the paper's algorithm. `solve` drives it at full speed and `Simulation` one node
function at a time. Either gives a `Result`, whose `record` holds the epochs.
"""

from augnet.search.changes import TimedChange
from augnet.search.conversion import Search, record_of
from augnet.search.record import SearchRecord
from augnet.search.result import EpochRecord, Result
from augnet.search.settings import SearchKeywords, Settings
from augnet.search.simulation import Simulation
from augnet.search.size_limits import check_record_size
from augnet.search.solver import solve, start_search

__all__ = [
    "EpochRecord",
    "Result",
    "Search",
    "SearchKeywords",
    "SearchRecord",
    "Settings",
    "Simulation",
    "TimedChange",
    "check_record_size",
    "record_of",
    "solve",
    "start_search",
]
