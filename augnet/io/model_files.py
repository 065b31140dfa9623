"""Files of modelling languages, which are refused by name."""

import re
from pathlib import PurePath

from augnet.errors import InputError

_KINDS = {
    ".lp": (
        "a model in LP format",
        r"(?ims)^[ \t]*m(ax|in)(imi[sz]e|imum)?[ \t]*(:|$)[^,]{0,500}?\+[ \t\d.]*[a-z_].*[<>=]",
    ),
    ".mps": ("a model in MPS format", r"(?ms)^ROWS[ \t]*\n.*^COLUMNS[ \t]*$"),
    ".dzn": ("MiniZinc data", r"(?m)^[ \t]*\w+[ \t]*=\s*(\[|array\dd\()[^;]*[\])]\s*;"),
}


def refuse_model(text: str, source: str, unreadable: bool) -> None:
    """Refuse a model by its suffix and content; by either, if nothing else could read it."""
    for suffix, (kind, pattern) in _KINDS.items():
        named = PurePath(source).suffix.lower() == suffix
        if (named and unreadable) or ((named or unreadable) and re.search(pattern, text[:20_000])):
            raise InputError(
                f"{source} is {kind} ({suffix}), which augnet does not read. Write the values, "
                "requirements and capacities as a table or as JSON."
            ) from None
