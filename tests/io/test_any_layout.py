"""A random problem, in any layout and with any clutter, is read as itself or refused."""

import csv
import io
import itertools
import random
import textwrap

import openpyxl
import pytest

import augnet
from augnet.io import ReadOptions, parse

SEEDS = [range(72), pytest.param(range(2000, 3000), marks=pytest.mark.slow)]


class Made:
    """A problem with its optimum. An item may be free of a resource, or too large for it."""

    def __init__(self, rng, one_resource=False):
        self.n, self.m = rng.randint(2, 9), 1 if one_resource else rng.randint(1, 6)
        top = rng.choice([9, 60, 900])
        self.values = [rng.randint(1, rng.choice([top, 3 * top])) for _ in range(self.n)]
        self.needs = [[rng.randint(0, top) for _ in self.values] for _ in range(self.m)]
        self.limits = [max(round(sum(row) * rng.uniform(0.4, 0.8)), 1) for row in self.needs]
        if rng.random() < 0.8:
            self.limits = [max(b, *row) for b, row in zip(self.limits, self.needs, strict=True)]
        self.by_item = [list(item) for item in zip(self.values, *self.needs, strict=True)]
        packings = itertools.product((0, 1), repeat=self.n)
        self.x = max(filter(self.fits, packings), key=lambda x: self.sums(x)[0])
        self.optimum = self.sums(self.x)[0]

    def sums(self, x):
        return [sum(itertools.compress(row, x)) for row in [self.values, *self.needs]]

    def fits(self, x):
        return all(used <= b for used, b in zip(self.sums(x)[1:], self.limits, strict=True))


def outcome(data, made, **options):
    """Whether the file was read. Any other problem than the one made fails the test."""
    try:
        (entry,) = parse(data, "file", ReadOptions(**options))
    except augnet.AugnetError:
        return False
    problem = entry.problem
    found = problem.values.tolist(), problem.requirements.tolist(), problem.capacities.tolist()
    assert found == (made.values, made.needs, made.limits), (data, entry.notes)
    return True


# Bare numbers

BARE = {
    "orlib": lambda p, z: [[p.n, p.m, z], p.values, *p.needs, p.limits],
    "counted": lambda p, z: [[1], [p.n, p.m, z], p.values, *p.needs, p.limits],
    "sac94": lambda p, z: [[p.m, p.n], p.values, p.limits, *p.needs, [z]],
    "m n": lambda p, z: [[p.m, p.n], p.values, p.limits, *p.needs],
    "n m": lambda p, z: [[p.n, p.m], p.values, *p.needs, p.limits],
    "optimum last": lambda p, z: [[p.n, p.m], p.values, *p.needs, p.limits, [z]],
    "items": lambda p, z: [[p.n, p.m, z], p.limits, *p.by_item],
    "items, no optimum": lambda p, z: [[p.n, p.m], p.limits, *p.by_item],
    "gk": lambda p, z: [
        [p.n, p.m],
        *(line for item in p.by_item for line in (item[:1], item[1:])),
        p.limits,
    ],
    "pairs": lambda p, z: [[p.n, *p.limits], *p.by_item],
    "pairs, capacity first": lambda p, z: [[*p.limits, p.n], *p.by_item],
    "pairs and a packing": lambda p, z: [[p.n, *p.limits], *p.by_item, p.x],
    "pairs, pisinger": lambda p, z: [
        ["set_1"],
        *(["n", p.n], ["c", *p.limits], ["z", z], ["time", 0.01]),
        *([i + 1, *item, p.x[i]] for i, item in enumerate(p.by_item)),
        ["-----"],
    ],
}


def bare_file(rng, layout):
    made = Made(rng, one_resource=layout.startswith("pairs"))
    lines = BARE[layout](made, rng.choice([0, made.optimum]))
    wrapping = rng.choice(["none", "none", "none", "rows", "all"])
    by_item = layout.startswith(("items", "gk", "pairs"))
    if wrapping == "rows" and not by_item:
        step = rng.randint(4, 7)
        lines = [line[i : i + step] for line in lines for i in range(0, len(line), step)]
    gap = rng.choice([" ", " ", "\t", "   ", ",", ";", ", "])
    texts = [gap.join(map(str, line)) for line in lines]
    if wrapping == "all" and not by_item:
        stream = " ".join(str(number) for line in lines for number in line)
        texts = textwrap.wrap(stream, rng.choice([4, 20, 33, 80, 1000]))
    if "pisinger" not in layout:
        texts = [text + rng.choice(["", "", "", " ", "\n", " // part"]) for text in texts]
        texts = rng.choice([[], [], ["trial_7.dat"], ["# made up"]]) + texts
    return rng.choice(["\n", "\r\n"]).join(texts).encode(), made


@pytest.mark.parametrize("seeds", SEEDS, ids=["some", "many"])
@pytest.mark.parametrize("layout", BARE)
def test_bare_numbers(layout, seeds):
    seeds = seeds[::4]
    files = [bare_file(random.Random(f"{layout} {seed}"), layout) for seed in seeds]
    read = [outcome(*file) for file in files]
    if layout in ("pairs", "pairs, capacity first"):  # nothing in them tells a value from a weight
        read = [outcome(*file, format="pairs") for file in files]
    assert sum(read) > len(seeds) / 2


# Tables

WORDS = [
    ("Project", "NPV", ["Year 1", "Year 2", "Year 3", "Year 4", "Year 5", "Year 6"], "Available"),
    ("item", "value", ["budget", "staff", "months", "space", "power", "water"], "capacity"),
    ("Objet", "Valeur (€)", ["Poids", "Volume", "Coût", "Heures", "Eau", "Prix"], "Plafond"),
    ("Vorhaben", "Kapitalwert", ["2027", "2028", "2029", "2030", "2031", "2032"], "Mittel"),
    ("Cargo", "Profit ($k)", ["Mass (kg)", "Time (min)", "Crew", "Fuel", "Deck", "Ice"], "Room"),
    ("物品", "价值", ["重量", "体积", "人手", "电力", "时间", "面积"], "容量"),
]
NAMES = ["Roof", "Used van", "Total refit", "Max's lab", 'Pipe 5"', "Café, bar", "Utility", "B 52"]
NAMES += ["Budget review", "Min Chen", "#1 dock", "Ω"]


def table(rng, made, limits_at):
    """Rows with the items down, and the options that they need."""
    name, value, resources, label = rng.choice(WORDS)
    resources, options = resources[: made.m], {}
    header = [name, value, *resources]
    items = [[n, *item] for n, item in zip(rng.sample(NAMES, made.n), made.by_item, strict=False)]
    if rng.random() < 0.15:
        items = [[cell or "" for cell in row] for row in items]
        options["blank_is_zero"] = True
    if rng.random() < 0.15:
        items.insert(rng.randrange(made.n), ["Museum", -15, *[1] * made.m])
    limits = [label, rng.choice(["", "", "-"]), *made.limits]
    above, under, below, solver = [], [], [], rng.random() < 0.3 and len(items) == made.n
    if solver:
        header.append(rng.choice(["Select", "Ja/Nein"]))
        items = [[*row, x] for row, x in zip(items, made.x, strict=True)]
        used = made.sums(made.x)
        below.append(
            [rng.choice(["Used", "Total", "Verbruikt"]), rng.choice(["", used[0]]), *used[1:]]
        )
    elif rng.random() < 0.2 and len(items) == made.n:
        below.append([rng.choice(["Total", "Summe", "Sum of all"]), *made.sums([1] * made.n)])
    signs = ["", "", *[rng.choice(["<=", "≤", "max", "at most"])] * made.m]
    if rng.random() < 0.3:
        rng.choice([above, under, below]).append(signs)
    if rng.random() < 0.15:
        under.insert(0, ["", "EUR", *rng.choices(["kg", "m2", "h", "k€"], k=made.m)])
    if limits_at in ("last", "first", "above"):
        {"last": below, "first": under, "above": above}[limits_at].append(limits)
    if limits_at == "in the cells":
        below.append([*limits[:2], *(f"≤ {limit}" for limit in made.limits)])
    rows = [*above, header, *under, *items, *below]
    rows = [row + [""] * (len(header) - len(row)) for row in rows]
    return rows, resources, options


def with_limits_apart(rng, made, rows, resources, limits_at):
    pairs = [list(pair) for pair in zip(resources, made.limits, strict=True)]
    rng.shuffle(pairs)
    titles = rng.choice([[], [["Resource", "Limit"]]])
    if limits_at == "list above":
        return [*titles, *pairs, [], *rows]
    if limits_at == "list below":
        return [*rows, [], *titles, *pairs]
    if limits_at == "block above":
        return [["", *(r for r, _ in pairs)], ["Limit", *(b for _, b in pairs)], [], *rows]
    if limits_at == "beside":
        blank = [""] * len(rows[0])
        both = itertools.zip_longest(rows, titles + pairs)
        return [[*(row or blank), "", *(pair or ["", ""])] for row, pair in both]
    return rows


def saved(rng, rows):
    """The rows with clutter around them, in some format."""
    if rng.random() < 0.3:
        rows = [[rng.choice(["Plan 2027", "Best value plan", "Capital budget"])], [], *rows]
    if rng.random() < 0.3:
        rows = [*rows, [], rng.choice([["Source: finance"], ["Rate", 8], ["Checked", "by Ann"]])]
    if rng.random() < 0.2:
        rows = [["", *row] for row in rows]
    width = max(map(len, rows))
    rows = [row + [""] * (width - len(row)) for row in rows]
    kind = rng.choice([",", ",", ";", "\t", "markdown", ",", ";", "\t", "markdown", "xlsx"])
    if kind == "xlsx":
        workbook, out = openpyxl.Workbook(), io.BytesIO()
        for row in rows:
            workbook.active.append([None if cell == "" else cell for cell in row])
        workbook.save(out)
        return out.getvalue()
    if kind == "markdown":
        lines = ["| " + " | ".join(map(str, row)) + " |" for row in rows]
        return "\n".join([lines[0], "|---" * width + "|", *lines[1:]]).encode()
    csv.writer(out := io.StringIO(), delimiter=kind).writerows(rows)
    return out.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"]))


def table_file(rng, layout, spoil=None):
    made = Made(rng)
    rows, resources, options = table(rng, made, "last" if layout == "across" else layout)
    if spoil:
        spoil(rng, made, rows)
    if layout == "across":
        rows = [list(column) for column in zip(*rows, strict=True)]
    return saved(rng, with_limits_apart(rng, made, rows, resources, layout)), made, options


TABLES = ["last", "first", "above", "in the cells", "across"]
TABLES += ["list above", "list below", "block above", "beside"]


@pytest.mark.parametrize("seeds", SEEDS, ids=["some", "many"])
@pytest.mark.parametrize("layout", TABLES)
def test_tables(layout, seeds):
    seeds = seeds[::3]
    files = (table_file(random.Random(f"{layout} {seed}"), layout) for seed in seeds)
    read = [outcome(data, made, **options) for data, made, options in files]
    assert sum(read) > len(seeds) * 0.6


def add_a_lower_limit(rng, made, rows):
    row = [""] * len(rows[0])
    column = 2 + rng.randrange(made.m)
    if rng.random() < 0.5:
        row[2 : 2 + made.m] = ["<="] * made.m
        row[column] = rng.choice([">=", "≥", "at least", "mindestens", "exactly", "=>", "'="])
    else:
        row[0], row[column] = rng.choice(["Minimum", "At least", "Lower limit"]), 3
    rows.insert(rng.randint(0, len(rows)), row)


def break_an_item(rng, made, rows):
    row = rng.choice([row for row in rows if row[0] in NAMES])
    for column in rng.choice([[1], [2], range(len(row))]):
        row[column] = rng.choice(["#REF!", "#N/A", "#DIV/0!", "=B2*2"])


@pytest.mark.parametrize("seeds", SEEDS, ids=["some", "many"])
@pytest.mark.parametrize("spoil", [add_a_lower_limit, break_an_item])
def test_what_cannot_be_solved_is_never_read(spoil, seeds):
    for seed in seeds:
        rng = random.Random(seed)
        data, _, options = table_file(rng, rng.choice(TABLES), spoil)
        with pytest.raises(augnet.AugnetError):
            pytest.fail(f"{data} was read as {parse(data, 'file', ReadOptions(**options))}")
