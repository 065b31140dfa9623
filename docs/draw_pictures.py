"""Redraw the pictures in the docs, but for the screenshots of the player and the lab."""

import io
import re
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory

from matplotlib.figure import Figure
from PIL import Image

import augnet
from augnet.bench.plots import gap_against_time
from augnet.bench.summary import ALL_SIZES, Summary
from augnet.cli import app
from augnet.view import palette, plots

DOCS = Path(__file__).parent
PICTURES = DOCS / "pictures"
COMMANDS = {
    "demo.gif": "animate first --fps 0.8",
    "network.png": "plot first --kind network",
    "plots.png": "plot first --epochs 6",
    "map.png": "plot first --kind map --items T4,T2 --epochs 3",
    "epoch.png": "animate first --level epoch --frame 2",
    "search-plot.png": "plot core --kind search --strategy dynamic --no-prove",
    "core.png": "animate core --strategy evolve --best --frame 19",
}


def table_under(page: str, heading: str) -> list[list[str]]:
    """Return the rows of the first table under a heading, its header first."""
    section = (DOCS / page).read_text(encoding="utf-8").split(f"## {heading}\n")[1]
    block = next(block for block in section.strip().split("\n\n") if block.startswith("|"))
    header, _, *rows = ([c.strip() for c in line.split("|")[1:-1]] for line in block.splitlines())
    return [header, *rows]


def draw_parameters() -> None:
    _, *rows = table_under("reproduction.md", "α, RF and BF")
    figure = Figure(figsize=(8, 4.2), layout="constrained")
    ax = figure.add_subplot()
    for column, name, colour, hatch in ((1, "KMW", palette.BLUE, ""), (2, "ST", palette.SKY, "//")):
        places = [place + 0.4 * column - 0.6 for place in range(len(rows))]
        gaps = [float(row[column].split()[0]) for row in rows]
        bars = ax.barh(places, gaps, 0.4, color=colour, hatch=hatch, label=name)
        ax.bar_label(bars, fmt="%.2f", padding=3, fontsize=9)
    ax.set_yticks(range(len(rows)), [row[0] for row in rows])
    ax.set(xlabel="average gap, % (lower is better)", title="The static strategy", xmargin=0.08)
    ax.invert_yaxis()
    ax.legend(frameon=False, loc="lower right")
    ax.spines[["top", "right"]].set_visible(False)
    figure.savefig(PICTURES / "parameters.png")


def draw_gap_against_time() -> None:
    header, *rows = table_under("extension.md", "Gap against time")
    points = [
        Summary(row[0], None, ALL_SIZES, 0, float(gap), 0, (float(gap),) * 2, 0, float(limit[:-2]))
        for row in rows
        for limit, gap in zip(header[1:], row[1:], strict=True)
        if gap
    ]
    figure = Figure(figsize=(8, 4.2), layout="constrained")
    gap_against_time(points, figure.add_subplot())
    figure.savefig(PICTURES / "gap-against-time.png")


def draw_large() -> None:
    simulation = augnet.Simulation(augnet.generate(500, 30), heuristic="kmw", strategy="none")
    simulation.run()
    augnet.animate(simulation.trace).save(PICTURES / "large.png", frame=246)


def draw_race() -> None:
    with TemporaryDirectory() as folder:
        augnet.save(augnet.generate(250, 10), problem := Path(folder, "large.csv"))
        command = ["plot", str(problem), "--kind", "race", "--seeds", "10", "--weights"]
        app([*command, "-o", str(PICTURES / "race.png")], standalone_mode=False)


def draw_slides() -> None:
    simulation = augnet.Simulation(augnet.example("first"), heuristic="kmw", epochs=3, restarts=0)
    simulation.run()
    deck, sheet = augnet.slides(simulation.trace), Image.new("RGB", (1304, 744), palette.FAINT)
    kinds = [slide.kind for slide in deck.slides]
    answer = kinds.index("ranking")
    for place, number in enumerate((answer - 1, answer, kinds.index("contest"), -1)):
        deck.page(number).savefig(page := io.BytesIO(), dpi=96)
        sheet.paste(Image.open(page).reduce(2), (8 + 648 * (place % 2), 8 + 368 * (place // 2)))
    sheet.save(PICTURES / "slides.png")


def draw_networks() -> None:
    figure = Figure((3.3, 2.5), dpi=150, layout="constrained")
    plots.network(ax=figure.add_subplot())
    figure.savefig(PICTURES / "figure-1.png")
    page = (DOCS / "networks.md").read_text(encoding="utf-8")
    with TemporaryDirectory() as folder, chdir(folder):
        exec("".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)), {})
        Image.open("result.png").save(PICTURES / "own-network.png")


def shrink(path: Path) -> None:
    """Give a picture a palette, which makes its file a third of the size."""
    with Image.open(path) as picture:
        small = picture.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE)
    small.save(path, optimize=True)


if __name__ == "__main__":
    for name, command in COMMANDS.items():
        app([*command.split(), "-o", str(PICTURES / name)], standalone_mode=False)
    draw_large()
    draw_slides()
    draw_race()
    draw_networks()
    draw_parameters()
    draw_gap_against_time()
    for name in (
        *COMMANDS,
        "large.png",
        "slides.png",
        "race.png",
        "figure-1.png",
        "own-network.png",
    ):
        if name.endswith(".png"):
            shrink(PICTURES / name)
