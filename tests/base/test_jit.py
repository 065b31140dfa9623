from pathlib import Path

import augnet


def test_kernels_are_cached_outside_the_install():
    from augnet.fast import gradient

    assert not Path(gradient.epoch.stats.cache_path).is_relative_to(Path(augnet.__file__).parent)


def test_kernels_compile_where_nothing_can_be_cached():
    from augnet.base.jit import kernel

    scope = {}
    exec("def double(x):\n    return 2 * x", scope)  # no source file, so no place for a cache
    assert kernel(scope["double"])(21) == 42
