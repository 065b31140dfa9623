"""A cache that is damaged, stale or cannot be written means compiling again, and nothing worse."""

import json
import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import numba
import pytest
from numba.core import event
from numba.extending import is_jitted

import augnet
from augnet.base import kernel_cache
from augnet.base.jit import kernel

PACKAGE = Path(augnet.__file__).parent
SOURCE = "from augnet.base.jit import kernel\n@kernel\ndef times(x):\n    return {} * x\n"


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    return tmp_path / "cache"


def was_cached(cache, factor=2):
    """Load a kernel afresh and run it."""
    source, text = cache.parent / "one.py", SOURCE.format(factor)
    if not source.exists() or source.read_text() != text:
        source.write_text(text)
    times = runpy.run_path(str(source), run_name="one")["times"]
    with event.install_recorder("numba:compile") as compilations:
        assert [times(21), times(1)] == [21 * factor, factor]
    return not compilations.buffer


def test_kernels_are_cached_outside_the_install_and_numba_is_left_as_it_was(cache):
    usual = numba.config.CACHE_DIR
    kernel(lambda: 0)
    assert usual == numba.config.CACHE_DIR
    assert [was_cached(cache), was_cached(cache)] == [False, True]
    assert list(cache.parent.rglob("*.nbc")) == list(cache.rglob("*.nbc"))


def test_a_kernel_without_a_source_file_compiles(cache):
    scope = {"__name__": "typed"}
    exec("def double(x):\n    return 2 * x", scope)
    assert kernel(scope["double"])(21) == 42


@pytest.mark.parametrize("pattern", ["*.nbc", "*.nbi"])
def test_a_damaged_kernel_is_compiled_again(cache, pattern):
    was_cached(cache)
    (stored,) = cache.rglob(pattern)
    whole = stored.read_bytes()
    flipped = bytearray(whole)
    flipped[len(whole) // 8] ^= 1
    for damaged in (b"", whole[:-99], flipped):
        stored.write_bytes(damaged)
        assert [was_cached(cache), was_cached(cache)] == [False, True]


def test_an_edited_kernel_is_compiled_again(cache):
    assert [was_cached(cache), was_cached(cache, factor=30)] == [False, False]


def test_an_edit_to_any_file_that_kernels_draw_on_is_noticed(cache, tmp_path, monkeypatch):
    from augnet.fast import kmw_st_kernel, priced_kernel
    from augnet.learning.evolve import beam_search, population

    homes = set()
    for module in (kmw_st_kernel, priced_kernel, beam_search, population):
        functions = [f.py_func if is_jitted(f) else f for f in vars(module).values() if callable(f)]
        homes |= {f.__module__ for f in functions if hasattr(f, "__code__")} - {module.__name__}
    assert {"augnet.base.ties", "augnet.fast.simd"} <= homes
    copy = shutil.copytree(PACKAGE, tmp_path / "augnet", ignore=shutil.ignore_patterns("*.pyc"))
    monkeypatch.setattr(kernel_cache, "_PACKAGE", copy)
    for home in homes:
        assert was_cached(cache) or was_cached(cache)
        with (tmp_path / f"{home.replace('.', '/')}.py").open("a") as source:
            source.write("\n")
        assert not was_cached(cache), home


def test_kernels_do_without_a_cache_that_cannot_be_written(cache):
    resource = pytest.importorskip("resource")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (2000, limits[1]))  # as a disk that fills up
    try:
        cached = [was_cached(cache), was_cached(cache)]
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert [*cached, was_cached(cache), was_cached(cache)] == [False, False, False, True]
    shutil.rmtree(cache)
    cache.touch()  # no folder can be made there
    assert [was_cached(cache), was_cached(cache)] == [False, False]
    assert list(cache.parent.rglob("*.nbc")) == []


def test_only_our_builds_that_have_long_been_unused_are_dropped(cache):
    old, recent, foreign = (cache / n for n in ("augnet-" + "0" * 16, "augnet-" + "1" * 16, "mine"))
    for folder in (old, recent, foreign):
        folder.mkdir(parents=True)
    for folder in (old, foreign):
        os.utime(folder, (0, 0))
    was_cached(cache)
    assert [folder.exists() for folder in (old, recent, foreign)] == [False, True, True]


def test_with_the_compiler_switched_off_the_network_gives_the_same_packing():
    command = [sys.executable, "-m", "augnet", "solve", "first", "--json", "--strategy", "evolve"]
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    done = subprocess.run(
        [*command, "--engine", "fast", "--epochs", "300"], capture_output=True, env=environment
    )
    assert (done.returncode, done.stderr.count(b"\n")) == (0, 1)
    assert b"NUMBA_DISABLE_JIT" in done.stderr
    found = json.loads(done.stdout)
    compiled = augnet.solve(augnet.example(), strategy="evolve", epochs=300)
    assert (found["x"], found["best_epoch"]) == (compiled.x.tolist(), compiled.best_epoch)


def test_evolve_runs_without_numba_and_threadpoolctl_as_in_a_browser():
    script = """import sys
sys.modules.update(numba=None, threadpoolctl=None, platformdirs=None)
import augnet
result = augnet.Simulation(augnet.example(), strategy="evolve", epochs=40).run()
print(result.history)
"""
    compiled = augnet.Simulation(augnet.example(), strategy="evolve", epochs=40).run()
    printed = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert printed == f"{compiled.history}\n"
