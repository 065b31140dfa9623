"""The Augmented Neural Network of Deane and Agarwal for the multidimensional knapsack problem."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

if TYPE_CHECKING:
    from augnet.errors import AugnetError as AugnetError
    from augnet.errors import AugnetWarning as AugnetWarning
    from augnet.examples import example as example
    from augnet.generator import generate as generate
    from augnet.io import load as load
    from augnet.io import load_all as load_all
    from augnet.io import save as save
    from augnet.network import InitialNode as InitialNode
    from augnet.network import ItemNode as ItemNode
    from augnet.network import KnapsackNode as KnapsackNode
    from augnet.problem import Problem as Problem
    from augnet.search import Result as Result
    from augnet.search import Settings as Settings
    from augnet.search import Simulation as Simulation
    from augnet.search import solve as solve
    from augnet.trace import Trace as Trace
    from augnet.view.animator import animate as animate
    from augnet.view.notebook import to_html as to_html
    from augnet.view.player import play as play
    from augnet.view.stepper import Stepper as Stepper

# Each name loads on first use, so `import augnet` and `augnet --help` stay quick.
_HOMES = {
    "AugnetError": "errors",
    "AugnetWarning": "errors",
    "InitialNode": "network",
    "ItemNode": "network",
    "KnapsackNode": "network",
    "Problem": "problem",
    "Result": "search",
    "Settings": "search",
    "Simulation": "search",
    "Stepper": "view.stepper",
    "Trace": "trace",
    "animate": "view.animator",
    "example": "examples",
    "generate": "generator",
    "load": "io",
    "load_all": "io",
    "play": "view.player",
    "save": "io",
    "solve": "search",
    "to_html": "view.notebook",
}
__all__ = list(_HOMES)

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module 'augnet' has no attribute {name!r}")
        return getattr(import_module(f"augnet.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return __all__
