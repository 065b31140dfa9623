"""Record a run, seek in it, save and load it, and explain each event."""

from augnet.trace.explain import explain
from augnet.trace.explanation import Explanation
from augnet.trace.records import Header, Phase, Sweep
from augnet.trace.state import State
from augnet.trace.trace import Trace
from augnet.trace.why import why

__all__ = ["Explanation", "Header", "Phase", "State", "Sweep", "Trace", "explain", "why"]
