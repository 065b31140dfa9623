"""Recognise the files of modelling languages, in order to refuse them by name."""

import re
from pathlib import PurePath

from augnet.errors import InputError
from augnet.io.input_file import InputFile

_MODELS_BY_SUFFIX = {
    ".lp": (
        "a model in LP format",
        r"(?ims)^[ \t]*m(ax|in)(imi[sz]e|imum)?[ \t]*(:|$)[^,]{0,500}?\+[ \t\d.]*[a-z_].*[<>=]",
    ),
    ".mps": ("a model in MPS format", r"(?ms)^ROWS[ \t]*\n.*^COLUMNS[ \t]*$"),
    ".dzn": ("MiniZinc data", r"(?m)^[ \t]*\w+[ \t]*=\s*(\[|array\dd\()[^;]*[\])]\s*;"),
}
_AMPL = re.compile(r"(?m)^[ \t]*(param\b[^;]{0,500}?:=|set[ \t]+\w+\s*:=|param[ \t]+\w+[ \t]*\{)")


def refuse_model(file: InputFile, is_unreadable: bool) -> None:
    """Refuse a file whose suffix and content show a model; or either, if nothing could read it.

    AMPL is told by its content alone, since its suffix .dat is also OR-Library's.
    """
    if file.options.format is not None:
        return
    start = file.text[:20_000]
    if is_unreadable and _AMPL.search(start):
        raise _not_read(file, "AMPL or MathProg data") from None
    for suffix, (kind, pattern) in _MODELS_BY_SUFFIX.items():
        has_suffix = PurePath(file.source).suffix.lower() == suffix
        if (has_suffix and is_unreadable) or (
            (has_suffix or is_unreadable) and re.search(pattern, start)
        ):
            raise _not_read(file, f"{kind} ({suffix})") from None


def _not_read(file: InputFile, kind: str) -> InputError:
    return InputError(
        f"{file.source} is {kind}, which augnet does not read. Write the values, requirements and "
        "capacities as a table or as JSON."
    )
