"""Traces: record every event of a search, seek among them, and save and load them."""

from augnet.base import lazy
from augnet.trace.phases import Header, Phase, Sweep
from augnet.trace.state import State
from augnet.trace.trace import Trace

__all__ = ["Explanation", "Header", "Phase", "State", "Sweep", "Trace", "explain", "why"]
__getattr__ = lazy.loader(__name__, dict.fromkeys(("Explanation", "explain", "why"), "explain"))
