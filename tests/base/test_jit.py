import json
import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import numba
import pytest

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
    (source := cache.parent / "one.py").write_text(SOURCE.format(factor))
    times = runpy.run_path(source)["times"]
    assert times(21) == 21 * factor
    return bool(times.stats.cache_hits)


def test_kernels_are_cached_outside_the_install():
    from augnet.fast import kmw_st_kernel

    assert not Path(kmw_st_kernel.epoch.stats.cache_path).is_relative_to(PACKAGE)


def test_a_kernel_without_a_source_file_compiles():
    scope = {}
    exec("def double(x):\n    return 2 * x", scope)
    assert kernel(scope["double"])(21) == 42


def test_a_damaged_or_edited_kernel_is_compiled_again(cache):
    assert [was_cached(cache), was_cached(cache)] == [False, True]
    (stored,) = cache.rglob("*.kernel")
    whole = stored.read_bytes()
    for damaged in (b"", whole[:-99], whole[:900] + bytes([whole[900] ^ 1]) + whole[901:]):
        stored.write_bytes(damaged)
        assert [was_cached(cache), was_cached(cache)] == [False, True]
    assert not was_cached(cache, factor=3)


def test_kernels_do_without_a_cache_that_cannot_be_written(cache):
    resource = pytest.importorskip("resource")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (500, limits[1]))  # as a disk that fills up
    try:
        cached = [was_cached(cache), was_cached(cache)]
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert cached == [False, False]
    assert [path for path in cache.rglob("*") if path.is_file()] == []
    shutil.rmtree(cache)
    cache.touch()  # no folder can be made there
    assert [was_cached(cache), was_cached(cache)] == [False, False]


def test_the_key_covers_every_kernel_source(tmp_path):
    copy = shutil.copytree(PACKAGE, tmp_path / "copy", ignore=shutil.ignore_patterns("*.pyc"))
    digest = kernel_cache.sources_digest.__wrapped__
    digests = [digest(PACKAGE)]
    assert digest(copy) == digests[0]
    for name in ("fast/simd.py", "fast/kmw_st_kernel.py", "base/jit.py", "base/arrays.py"):
        (copy / name).write_bytes((copy / name).read_bytes() + b"\n")
        digests.append(digest(copy))
    assert len(set(digests)) == 5


def test_another_numba_compiles_its_own(cache, monkeypatch):
    assert [kernel_cache.holds("one.times"), was_cached(cache)] == [False, False]
    assert kernel_cache.holds("one.times")
    monkeypatch.setattr(numba, "__version__", "0")
    assert not was_cached(cache)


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


def test_cached_kernels_run_without_the_rest_of_the_compiler():
    script = """import sys, augnet
problem = augnet.generate(60, 3)
print([augnet.solve(problem, **options).value for options in {}], "numba.np.linalg" in sys.modules)
"""
    searches = [{"engine": "fast", "epochs": 3}, {"strategy": "evolve", "epochs": 90_000}]
    values = [augnet.solve(augnet.generate(60, 3), **options).value for options in searches]
    command = [sys.executable, "-c", script.format(searches)]
    assert subprocess.check_output(command, text=True) == f"{values} False\n"
