"""Traces: record every event of a search, seek among them, and save and load them."""

from augnet.trace.phases import Header, Phase, Sweep
from augnet.trace.state import State
from augnet.trace.trace import Trace

__all__ = ["Header", "Phase", "State", "Sweep", "Trace"]
