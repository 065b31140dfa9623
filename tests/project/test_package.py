import subprocess
import sys
import venv

import pytest
from support import ROOT

import augnet


def test_importing_augnet_loads_neither_matplotlib_nor_numba():
    script = """
import sys, augnet
augnet.core.Core, augnet.solve(augnet.example("first"))
assert not sys.modules.keys() & {"matplotlib", "numba"}
"""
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
