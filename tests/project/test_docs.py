"""The docs, the examples and the notebooks run as written."""

import re
import runpy
import shlex
import tomllib

import nbformat
import pytest
import typer
from nbclient import NotebookClient
from support import ROOT, projects, run, simulated

import augnet
from augnet import heuristics, learning
from augnet.classroom.slides.whole_paper import RACED
from augnet.cli import app
from augnet.search.run import Run
from augnet.search.schedule import RunSchedule

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
LONG = ("reproduce", "download", "lab", "step")


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


def name(path):
    return path.name


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "sh")], ids=name)
def test_commands(page):
    """Those that need the benchmark data, a download or a user are only parsed."""
    text = "".join(blocks(page, "sh")).replace("\\\n", "")
    commands = [
        shlex.split(line, comments=True)[1:]
        for line in text.splitlines()
        if line.startswith("augnet ")
    ]
    for command, *arguments in commands:
        if command in LONG or any("mknap" in argument for argument in arguments):
            typer.main.get_command(app).commands[command].make_context(command, arguments)
        else:
            code, _, err = run(command, *arguments)
            assert code == 0, err
    assert commands or "python -m augnet." in text


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python")], ids=name)
def test_python(page):
    """The blocks hold their own assertions."""
    exec("\n".join(blocks(page, "python")), {})


def test_the_sample_files(tmp_path):
    page = ROOT / "docs" / "files.md"
    for sample in blocks(page, "text") + blocks(page, "json"):
        (tmp_path / "sample").write_text(sample)
        assert augnet.solve(augnet.load("sample")).value == 4700


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_links(page):
    for path, anchor in re.findall(
        r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")
    ):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_every_name_in_the_map_of_equations_exists():
    simulation = simulated(projects())
    network = simulation.network
    things = [
        simulation.problem,
        simulation.bound,
        network.initial,
        network.items[0],
        network.knapsack,
        network.knapsack.knapsack,
    ]
    known = {type(thing).__name__: thing for thing in things}
    known |= {
        c.__name__: c
        for c in (
            heuristics.KMW,
            heuristics.ST,
            learning.Static,
            learning.Dynamic,
            Run,
            RunSchedule,
        )
    }
    names = re.findall(
        r"`([A-Z]\w*)\.(\w+)`", (ROOT / "docs" / "equations.md").read_text(encoding="utf-8")
    )
    assert len(names) > 40
    assert [pair for pair in names if not hasattr(known[pair[0]], pair[1])] == []


@pytest.mark.parametrize(
    ("script", "printed", "written"),
    [
        ("bin_packing.py", "The best cost is 2", ["bin-packing.gif"]),
        ("follow_the_signals.py", "G4 = IFK4 / Σ(A4j / RCj) = 100 / (4/10 + 5/13)", []),
        ("own_heuristic.py", "/ max(A", ["bottleneck.gif"]),
        ("own_rule.py", "'first': value 80", ["drop-one.gif"]),
        ("solve_your_data.py", "Pack Bridge, Signs, Tram for 310", ["town-plan.csv", "town.xlsx"]),
    ],
)
def test_example_scripts(script, printed, written, capsys, tmp_path, monkeypatch):
    monkeypatch.setattr("sys.argv", [script])
    runpy.run_path(ROOT / "examples" / script, run_name="__main__")
    assert printed in capsys.readouterr().out
    assert sorted(map(name, tmp_path.iterdir())) == written


def test_a_librarys_optimiser_is_a_rule_that_joins_the_race():
    pytest.importorskip("cmaes")
    rule = runpy.run_path(ROOT / "examples" / "cma_rule.py")["CMAES"]
    options = {"heuristic": "kmw", "strategy": rule, "attempts": 400}
    first, again = (augnet.solve(augnet.example("race"), **options).record for _ in range(2))
    assert first.value.tolist() == again.value.tolist()
    assert first.value[-100:].mean() > first.value[:100].mean() and first.best[-1] > first.best[0]


@pytest.mark.parametrize("path", sorted((ROOT / "examples").glob("*.ipynb")), ids=name)
def test_notebooks(path, monkeypatch):
    monkeypatch.delenv("MPLBACKEND")
    notebook = nbformat.read(path, as_version=4)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    NotebookClient(notebook, timeout=300).execute()
    shown = [out.get("data", {}) for cell in notebook.cells for out in cell.get("outputs", [])]
    assert any("<iframe" in data.get("text/html", "") for data in shown)
    assert any("image/png" in data for data in shown)


def test_the_slides_and_the_lesson_quote_the_study_of_learning():
    page = (ROOT / "docs" / "learning.md").read_text(encoding="utf-8")
    table = page.partition("### At equal epochs")[2].partition("###")[0]
    rows = re.findall(r"^\| (\w+) \| (\S+) ± \S+ \| (\S+) ±", table, re.MULTILINE)
    lesson = (ROOT / "augnet" / "lab" / "lesson" / "lesson.toml").read_text(encoding="utf-8")
    figures = tomllib.loads(re.search(r"^figures = \{ greedy.*", lesson, re.MULTILINE)[0])[
        "figures"
    ]
    assert {name for name, _, _ in rows} == set(RACED)
    for name, kmw, st in rows:
        assert RACED[name] == pytest.approx((float(kmw), float(st)), abs=0.00501)
        assert figures[name] == RACED[name][0]
