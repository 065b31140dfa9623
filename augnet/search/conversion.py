"""Turn whatever a caller hands to a view into the record of its search."""

from augnet.errors import SettingsError
from augnet.search.record import SearchRecord
from augnet.search.result import Result
from augnet.search.simulation import Simulation
from augnet.trace import Trace

Search = Result | SearchRecord | Simulation | Trace


def record_of(search: Search) -> SearchRecord:
    """Return the record of a search, in whichever form the search is given.

    Parameters
    ----------
    search : Result, SearchRecord, Simulation or Trace
        The search. A record is returned as it is.

    Returns
    -------
    SearchRecord
        That of a trace or a traced simulation keeps the trace, and reads its replays from it.

    Raises
    ------
    SettingsError
        If `search` is none of these.
    """
    match search:
        case SearchRecord():
            return search
        case Result():
            return search.record
        case Trace():
            return SearchRecord.from_trace(search)
        case Simulation():
            try:
                return SearchRecord.from_trace(search.trace, search.settings)
            except SettingsError:  # it keeps no trace
                return search.result.record
    raise SettingsError(
        f"Give a trace, or what augnet.solve returns, not a {type(search).__name__}. This view "
        "stays with the knapsack. Any other network is shown by augnet.animate(simulation)."
    )
