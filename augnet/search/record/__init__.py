"""The record of a search: its epochs are kept, and the signals of any epoch are replayed."""

from augnet.search.record.file_format import looks_like_search
from augnet.search.record.search_record import RunSummary, SearchRecord
from augnet.search.record.size_limit import check_record_size

__all__ = ["RunSummary", "SearchRecord", "check_record_size", "looks_like_search"]
