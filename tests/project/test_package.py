import ast
import subprocess
import sys
import venv

import networkx as nx
import pytest
from support import ROOT

import augnet

PACKAGE = ROOT / "augnet"
# From the top down.
LAYERS = [
    "__main__",
    "cli",
    "bench.measure",  # it times the other layers, the lab included
    "classroom",
    "lab",
    "bench",
    "view",
    "explain",
    "search",
    "trace",
    "fast",
    "network",
    "learning",
    "heuristics",
    "io",
    "problem",
    "base",
    "errors",
]
MOVED = ["bound", "core", "examples", "generator"]
# The only imports that point up. Each serves a released method, such as `Problem.save`.
RELEASED_SHORTCUTS = [
    ("augnet.problem.problem", augnet.save.__module__),
    ("augnet.problem.problem", "augnet.view.notebook"),
    ("augnet.trace.trace", "augnet.explain"),
    ("augnet.trace.trace", "augnet.view.notebook"),
    ("augnet.search.result", "augnet.view.notebook"),
]


def module_name(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")


@pytest.fixture(scope="module")
def imports():
    """Which module imports which, anywhere in its text, also through the lazy top level."""
    paths = {module_name(path): path for path in PACKAGE.rglob("*.py")}
    homes = {name: getattr(augnet, name).__module__ for name in augnet.__all__}
    homes |= {layer: f"augnet.{layer}" for layer in LAYERS}
    graph = nx.DiGraph()
    for module, path in paths.items():
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                graph.add_edges_from((module, alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert not node.level, f"{module} has a relative import"
                for alias in node.names:
                    inner = f"{node.module}.{alias.name}"
                    graph.add_edge(module, inner if inner in paths else node.module)
                    if node.module == "augnet" and alias.name in homes:
                        graph.add_edge(module, homes[alias.name])
            elif isinstance(node, ast.Attribute) and getattr(node.value, "id", "") == "augnet":
                graph.add_edge(module, homes.get(node.attr, "augnet"))
    assert all(graph.has_edge(*edge) for edge in RELEASED_SHORTCUTS)
    graph.remove_edges_from(RELEASED_SHORTCUTS)
    moved = {f"augnet.{name}" for name in (*MOVED, "bench.speed", "bench.studies")}
    return graph.subgraph(paths.keys() - {"augnet", *moved})


def test_imports_point_down(imports):
    def depth(module):
        return next(
            i for i, layer in enumerate(LAYERS) if f"{module}.".startswith(f"augnet.{layer}.")
        )

    assert [(one, other) for one, other in imports.edges if depth(other) < depth(one)] == []


def test_there_is_no_import_circle(imports):
    assert imports.number_of_edges() > 500
    assert [group for group in nx.strongly_connected_components(imports) if len(group) > 1] == []


def test_few_modules_lie_loose():
    assert {path.stem for path in PACKAGE.glob("*.py")} == {
        "__init__",
        "__main__",
        "errors",
        *MOVED,
    }


def test_the_tests_mirror_the_package():
    folders = {path.parent.name for path in (ROOT / "tests").glob("*/test_*.py")}
    assert folders - {"project"} == {path.parent.name for path in PACKAGE.glob("*/__init__.py")}


def test_a_moved_module_needs_no_import_of_its_own():
    script = "import augnet; assert augnet.core.Core is augnet.problem.core.Core"
    subprocess.run([sys.executable, "-c", script], check=True)


def test_every_public_name_loads():
    assert [getattr(augnet, name).__name__ for name in augnet.__all__] == augnet.__all__


def test_help_loads_no_numerical_library():
    command = [sys.executable, "-X", "importtime", "-m", "augnet", "solve", "--help"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert "--heuristic" in done.stdout
    assert "numpy" not in done.stderr


@pytest.mark.slow
@pytest.mark.parametrize("way", ["wheel", "git"])
def test_an_install_runs_the_demo_outside_the_checkout(way, tmp_path):
    source = f"git+{ROOT.as_uri()}"
    if way == "wheel":
        subprocess.run([sys.executable, "-m", "build", "-o", tmp_path, ROOT], check=True)
        (source,) = tmp_path.glob("*.whl")
    venv.create(tmp_path / "env", with_pip=True)
    subprocess.run([tmp_path / "env/bin/pip", "install", "-q", source], check=True)
    subprocess.run([tmp_path / "env/bin/augnet", "demo"], cwd=tmp_path, check=True)
    assert (tmp_path / "augnet-demo/demo.gif").read_bytes().startswith(b"GIF89a")
    assert "class Player" in (tmp_path / "augnet-demo/demo.html").read_text(encoding="utf-8")
