"""The commands of "Was it luck?", which repeats the search on show with many seeds."""

import re
import time
from dataclasses import asdict

from augnet.base.argument_checks import check_choice
from augnet.base.number_format import counted, exact
from augnet.base.typed_data import Data, entry
from augnet.bench.seed_sweep.runner import RACERS, SEEDS, USUAL_VALUES, SeedSweep, check_values
from augnet.bench.seed_sweep.summary import SeedResult, SweepSummary
from augnet.errors import SettingsError
from augnet.lab.session.method_form import FIELDS, NUMBERS, MethodForm
from augnet.lab.session.problem_table import table_from_problem
from augnet.lab.session.recipe import check_recipe
from augnet.lab.session.session import Job
from augnet.problem.examples import example

_SLICE_SECONDS = 0.15
_EQUAL_EPOCHS = "250"
_DECIMAL_COMMA = re.compile(r"(?<![\d.e-])\d+,\d+(?![\d.e])")
_CLAIM_METHOD = {"heuristic": "kmw", "strategy": "static", "reading": "tables", "epochs": "10"}
_WORDS = {
    "compare": "Compare",
    "seeds": "Seeds",
    "values": "Values",
    "nothing": "seeds only",
    "run": "Run",
    "claim": "Test the paper’s claim about α",
    "intro": "One seed shows what can happen, not what usually does. Run the method on show with "
    "many seeds, or compare the values of one option.",
    "click": "Each dot is one search. Click it to open that search.",
    "chart": "Each seed’s result. The arrow keys choose a search, and Enter opens it.",
    "stale": "These results are from before your last edit.",
    "equalEpochs": "Strategies are compared at equal epochs. Set how many under Method.",
    "greedy": "greedy",
    "withoutChanges": "Your changes by hand are left out.",
    "claimNote": "The paper says that too small an α stalls, and too large an α is erratic. At "
    "the smallest, every epoch repeats greedy’s packing. At the largest, most packings are new, "
    "but poor.",
}


def sweep_form() -> Data:
    """Return the panel's words and choices, and the sweep that tests the claim about α."""
    method = dict.fromkeys(FIELDS, "") | _CLAIM_METHOD
    recipe = {"table": table_from_problem(example("alpha")), "method": method, "changes": []}
    claim = {"recipe": recipe, "vary": "alpha", "seeds": "10", "values": USUAL_VALUES["alpha"]}
    return {
        "words": _WORDS,
        "options": [[name, FIELDS[name][0]] for name in USUAL_VALUES],
        "values": USUAL_VALUES | {"strategy": RACERS[:2], "error": ("", "off")},
        "seeds": str(SEEDS),
        "claim": claim,
    }


def send_sweep(job: Job, recipe: Data, vary: str, seeds: str, values: tuple[str, ...] = ()) -> None:
    """Work on a sweep for a moment, and send all its results so far.

    After an "unfinished" reply the page sends the same request again, at once or after a Stop.
    """
    budget = _equal_epochs(recipe) if vary == "strategy" else {}
    recipe = recipe | {"method": entry(recipe, "method", Data) | budget}
    sweep = job.session.kept(_start, recipe, vary, values, seeds)
    optimum = job.optimum(sweep.problem)
    sweep.share(job.session.findings)
    deadline = time.monotonic() + _SLICE_SECONDS
    while not sweep.finished and time.monotonic() < deadline:
        job.check()
        sweep.run_slice()
    sweep.share(job.session.findings)
    is_finished, chart = sweep.finished, _chart(sweep.summary(optimum))
    progress = None if is_finished else {"doing": "Running", "share": sweep.progress}
    job.send(chart=chart | {"budget": budget}, progress=progress, unfinished=not is_finished)


def _equal_epochs(recipe: Data) -> Data:
    """Return the fields that give all strategies the same work. Different packings would not."""
    attempts = entry(entry(recipe, "method", Data), "attempts", str, "").strip()
    return {"attempts": attempts or _EQUAL_EPOCHS, "epochs": "", "restarts": ""}


def _start(
    recipe: Data, option: str, values: list[str], seeds: str, methods: MethodForm
) -> SeedSweep:
    """Check each method as the recipe that a click on one of its results will send."""
    if not (seeds := seeds.strip()).isdecimal():
        raise SettingsError(f'The number of seeds must be a whole number, not "{seeds[:20]}".')
    recipe = recipe | {"changes": []}
    problem, _, settings, _ = check_recipe(recipe, methods)
    variants = {"": settings}
    if option:
        check_choice("option to vary", option, USUAL_VALUES)
        if option in ("alpha", "spread") and (found := _DECIMAL_COMMA.search(",".join(values))):
            one, two = found[0].replace(",", "."), found[0].replace(",", ", ")
            raise SettingsError(f'"{found[0]}" is ambiguous. Write {one}, or for two values {two}.')
        values = check_values(values) if option in NUMBERS and option != "error" else values
        recipes = {v: recipe | {"method": recipe["method"] | {option: v}} for v in values}
        variants = {v: check_recipe(each, methods).settings for v, each in recipes.items()}
    return SeedSweep(problem, variants, range(int(seeds[:99])), option or None)


def _chart(summary: SweepSummary) -> Data:
    chart = asdict(summary)
    for data, group in zip(chart["groups"], summary.groups, strict=True):
        del data["gains"]
        data["results"] = [(r.seed, r.value, _label(group.name, r)) for r in group.results]
    return chart | {
        "heading": f"{summary.problem_name}: {summary.method}",
        "count": summary.count,
        "rows": summary.rows,
        "optimumLabel": summary.optimum_label,
    }


def _label(method: str, result: SeedResult) -> str:
    """Describe one search, as in "α = 0.1, seed 3: 8320 in 11 epochs"."""
    which = f"{method}, seed {result.seed}" if method else f"Seed {result.seed}"
    return f"{which}: {exact(result.value)} in {counted(result.attempts, 'epoch')}"


COMMANDS = {"sweep": send_sweep}
