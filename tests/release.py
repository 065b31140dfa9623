"""Describe augnet's interface and seeded results as plain data.

Each `release-N.json` is what this printed at a release: 1 at 4fa7d4f, and 2 at 595aaea. They are
never remade. A later release may only add to the end of `SEARCHES` and `TRACES`.
"""

import hashlib
import inspect
import json
from importlib import import_module

import typer

import augnet
from augnet.cli import app

PACKAGES = [
    "",
    ".bench",
    ".classroom",
    ".classroom.slides",
    ".explain",
    ".fast",
    ".heuristics",
    ".io",
    ".io.bare",
    ".io.table",
    ".io.xlsx",
    ".learning",
    ".network",
    ".problem",
    ".search",
    ".trace",
    ".view.animator",
    ".view.plots",
    ".view.text",
]
# What the manual and the examples name, beyond each package's __all__.
MANUAL = {
    "augnet.bound": ["Bound"],
    "augnet.core": ["Core"],
    "augnet.errors": ["InputError", "SettingsError", "TraceError", "LimitError", "OutputError"],
    "augnet.examples": ["example"],
    "augnet.generator": ["generate"],
    "augnet.learning.decisions": ["WeightsUpdated", "StopReason"],
    "augnet.network.events": ["ItemOutput", "KnapsackActivation"],
    "augnet.view.player": ["Player"],
}
SEARCHES = [
    (
        problem,
        {"heuristic": heuristic, "strategy": strategy, "reading": reading, "seed": seed} | size,
    )
    for problem, size in [
        ("first", {"restarts": 4}),
        ("refill", {"restarts": 1, "bf": 2}),
        ("bound", {}),
        ("core", {"epochs": 12, "restarts": 1}),
    ]
    for heuristic in ("kmw", "st", "both")
    for strategy, reading, seed in [
        ("none", "tables", 0),
        ("none", "printed", 0),
        ("static", "tables", 0),
        ("static", "tables", 7),
        ("static", "printed", 0),
        ("dynamic", "tables", 3),
    ]
] + [("first", {}), ("backtrack", {"strategy": "dynamic"}), ("core", {})]
SEARCHES += [
    ((40, 5), {"strategy": strategy, "epochs": 20, "restarts": 2, "seed": seed})
    for strategy in ("static", "dynamic")
    for seed in (1, 2)
]
TRACES = [
    ("first", {"heuristic": "both", "epochs": 3, "restarts": 1}),
    ("refill", {"heuristic": "st", "epochs": 2, "restarts": 0, "reading": "printed"}),
    ("first", {"heuristic": "kmw", "strategy": "dynamic", "epochs": 4, "restarts": 0, "bf": 2}),
    ("bound", {"heuristic": "kmw"}),
]


def parameters(function):
    """Each parameter's name, kind and default; None for what cannot be called."""
    try:
        found = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return None
    return [[p.name, p.kind.name, shown(p.default), p.default is p.empty] for p in found]


def shown(default):
    return repr(default) if isinstance(default, type(None) | bool | int | float | str) else None


def interface(thing):
    """How to call a thing, and a class's own public members."""
    owners = inspect.getmro(thing) if inspect.isclass(thing) else ()
    names = {name for c in owners if c.__module__.startswith("augnet") for name in vars(c)}
    members = {name: getattr(thing, name, None) for name in sorted(names) if name[0] != "_"}
    methods = {n: parameters(m) if inspect.isroutine(m) else None for n, m in members.items()}
    return {"": parameters(thing)} | methods


def names():
    exported = {f"augnet{p}": import_module(f"augnet{p}").__all__ for p in PACKAGES} | MANUAL
    return {
        f"{module}:{name}": interface(getattr(import_module(module), name))
        for module, listed in exported.items()
        for name in listed
    }


def commands():
    return {
        name: [p.opts if p.param_type_name == "option" else [p.name] for p in command.params]
        for name, command in typer.main.get_command(app).commands.items()
    }


def digest(things):
    return hashlib.sha256(repr(things).encode()).hexdigest()[:16]


def outcome(problem, options):
    """`problem` is an example's name, or the size of a generated problem."""
    made = augnet.example(problem) if isinstance(problem, str) else augnet.generate(*problem)
    result = augnet.solve(made, **options)
    fields = ("value", "best_epoch", "epochs", "attempts", "heuristic", "stop_reason")
    history = [tuple(record) for record in result.history]
    return [result.to_dict()[name] for name in fields] + [digest([result.x.tolist(), history])]


def events(problem, options):
    """The order of a trace's events, which is free of rounding."""
    simulation = augnet.Simulation(augnet.example(problem), **options)
    simulation.run()
    steps = [(type(e).__name__, e.k, e.t, getattr(e, "item", None)) for e in simulation.trace]
    return [len(steps), digest(steps)]


if __name__ == "__main__":
    parts = {
        "names": names(),
        "commands": commands(),
        "searches": dict(enumerate(outcome(*search) for search in SEARCHES)),
        "traces": dict(enumerate(events(*search) for search in TRACES)),
    }
    lines = {
        part: ",\n".join(f"{json.dumps(str(k))}: {json.dumps(v)}" for k, v in entries.items())
        for part, entries in parts.items()
    }
    print("{" + ",\n".join(f'"{part}": {{\n{text}\n}}' for part, text in lines.items()) + "}")
