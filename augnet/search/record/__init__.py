"""The record of a search: its epochs are kept, and the signals of any epoch are replayed."""

from augnet.search.record.file_format import looks_like_record
from augnet.search.record.search_record import RunSummary, SearchRecord

__all__ = ["RunSummary", "SearchRecord", "looks_like_record"]
