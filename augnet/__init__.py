"""The Augmented Neural Network of Deane and Agarwal for the multidimensional knapsack problem.

Make a problem with `Problem`, `load`, `example` or `generate`. `solve` searches for its best
packing, `Simulation` runs the same search one node function at a time, and `play`, `animate` and
`Lab` show it. To read the algorithm, start at `search/outline.py` and `network/nodes.py`.

Examples
--------
>>> import augnet
>>> augnet.solve(augnet.example("first")).chosen
['Sleeping bag', 'Tent', 'Food']
"""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

__version__ = "0.2.0"

if TYPE_CHECKING:
    from augnet import explain as explain
    from augnet.classroom.slides import slides as slides
    from augnet.errors import AugnetError as AugnetError
    from augnet.errors import AugnetWarning as AugnetWarning
    from augnet.io import load as load
    from augnet.io import load_all as load_all
    from augnet.io import save as save
    from augnet.lab.stepper.stepper import Stepper as Stepper
    from augnet.lab.web.widget import Lab as Lab
    from augnet.network import InitialNode as InitialNode
    from augnet.network import ItemNode as ItemNode
    from augnet.network import KnapsackNode as KnapsackNode
    from augnet.problem import Problem as Problem
    from augnet.problem.examples import example as example
    from augnet.problem.generator import generate as generate
    from augnet.problem.optimum import Optimum as Optimum
    from augnet.problem.optimum import prove as prove
    from augnet.search import Result as Result
    from augnet.search import Settings as Settings
    from augnet.search import Simulation as Simulation
    from augnet.search import solve as solve
    from augnet.trace import Trace as Trace
    from augnet.view.animator import animate as animate
    from augnet.view.notebook import to_html as to_html
    from augnet.view.player import play as play

# Each name loads on first use, so `import augnet` and `augnet --help` stay quick.
_EXPORTS = {
    "classroom.slides": "slides",
    "errors": "AugnetError AugnetWarning",
    "io": "load load_all save",
    "lab.stepper.stepper": "Stepper",
    "lab.web.widget": "Lab",
    "network": "InitialNode ItemNode KnapsackNode",
    "problem": "Problem",
    "problem.examples": "example",
    "problem.generator": "generate",
    "problem.optimum": "Optimum prove",
    "search": "Result Settings Simulation solve",
    "trace": "Trace",
    "view.animator": "animate",
    "view.notebook": "to_html",
    "view.player": "play",
}
_HOMES = {name: home for home, names in _EXPORTS.items() for name in names.split()}
__all__ = sorted(_HOMES)

if not TYPE_CHECKING:
    __dir__ = __all__.copy

    def __getattr__(name: str) -> object:
        if name in _HOMES:
            return getattr(import_module(f"augnet.{_HOMES[name]}"), name)
        if name.isidentifier() and not name.startswith("_") and find_spec(f"augnet.{name}"):
            return import_module(f"augnet.{name}")
        raise AttributeError(f"module 'augnet' has no attribute {name!r}")
