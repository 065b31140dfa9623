import ast
import subprocess
import sys
import venv
from pathlib import Path

import pytest
from support import ROOT

import augnet

# From the top down. A module that is not listed lies below them all.
LAYERS = [
    "__main__",
    "cli",
    "bench",
    "view",
    "search",
    "trace",
    "fast",
    "network",
    "learning",
    "heuristics",
    "io",
]


def depth(name):
    return LAYERS.index(name) if name in LAYERS else len(LAYERS)


def imported_parts(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom | ast.Import):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            names = [(prefix + alias.name).split(".") for alias in node.names]
            yield from (parts[1] for parts in names if parts[0] == "augnet" and len(parts) > 1)


def test_imports_point_down():
    package = ROOT / "augnet"
    upward = [
        (path.name, part)
        for path in package.rglob("*.py")
        if path != package / "__init__.py"
        for part in imported_parts(path)
        if depth(part) < depth(path.relative_to(package).parts[0].removesuffix(".py"))
    ]
    assert upward == []


def test_every_public_name_loads():
    assert [getattr(augnet, name).__name__ for name in augnet.__all__] == augnet.__all__


def test_help_loads_no_numerical_library():
    command = [sys.executable, "-X", "importtime", "-m", "augnet", "solve", "--help"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert "--heuristic" in done.stdout
    assert "numpy" not in done.stderr


def test_kernels_are_cached_outside_the_install():
    from augnet.fast import gradient

    assert not Path(gradient.epoch.stats.cache_path).is_relative_to(Path(augnet.__file__).parent)


def test_kernels_compile_where_nothing_can_be_cached():
    from augnet.jit import kernel

    scope = {}
    exec("def double(x):\n    return 2 * x", scope)  # no source file, so no place for a cache
    assert kernel(scope["double"])(21) == 42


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
