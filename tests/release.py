"""Describe augnet's seeded results as plain data.

Each `release-N.json` is what this printed at a release: 1 at 4fa7d4f, and 2 at 595aaea. They are
never remade. A later release may only add to the end of `SEARCHES` and `TRACES`.
"""

import hashlib
import json

import augnet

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
        "searches": dict(enumerate(outcome(*search) for search in SEARCHES)),
        "traces": dict(enumerate(events(*search) for search in TRACES)),
    }
    lines = {
        part: ",\n".join(f"{json.dumps(str(k))}: {json.dumps(v)}" for k, v in entries.items())
        for part, entries in parts.items()
    }
    print("{" + ",\n".join(f'"{part}": {{\n{text}\n}}' for part, text in lines.items()) + "}")
