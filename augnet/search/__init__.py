"""The search: epochs make a run, and runs make a search."""

from augnet.search.result import EpochRecord, Result
from augnet.search.settings import Settings
from augnet.search.simulation import Simulation
from augnet.search.solver import solve

__all__ = ["EpochRecord", "Result", "Settings", "Simulation", "solve"]
