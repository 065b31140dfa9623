"""Describe an error in a user's own code, with the file and line that it came from."""

import sysconfig
import traceback
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).parent.parent


@cache
def is_library_file(file: str) -> bool:
    """Return whether a source file belongs to Python, to augnet or to an installed package."""
    path = Path(file)
    homes = (_PACKAGE, Path(sysconfig.get_path("stdlib")))
    installed = {"site-packages", "dist-packages"} & set(path.parts)
    return file.startswith("<frozen") or bool(installed) or any(map(path.is_relative_to, homes))


def is_augnet_code(thing: type | str) -> bool:
    """Return whether a class, or a module given by its name, is part of augnet."""
    return (thing if isinstance(thing, str) else thing.__module__).startswith("augnet.")


def describe_error(error: BaseException) -> str:
    """Return a line such as "ZeroDivisionError: division by zero (my.py, line 7)"."""
    said = " ".join(str(error).split()).rstrip(".")
    text = f"{type(error).__name__}: {said}" if said else type(error).__name__
    frames = traceback.extract_tb(error.__traceback__)
    own = [frame for frame in frames if not is_library_file(frame.filename)]
    return f"{text} ({Path(own[-1].filename).name}, line {own[-1].lineno})" if own else text
