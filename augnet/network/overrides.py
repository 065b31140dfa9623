"""Find the functions that a user's node class overrides, and the formulas that it states."""

import re

from augnet.base.user_errors import is_augnet_code
from augnet.errors import SettingsError

_CHOICE = "activate", "activation", "starts_full", "_move"
# The methods that bear on each step, from the outermost. The second is the step's node function.
METHODS = {
    "input": ("receive", "input"),
    "activation": _CHOICE,
    "output": ("send", "output"),
    "begin_epoch": ("starts_full", "begin_epoch"),
    "utility": ("activate", "utility"),
    **{move: (*_CHOICE, move) for move in ("assign", "remove", "restore")},
    "output_to_initial": ("send", "output", "output_to_initial", "_nothing_follows"),
    "output_to_items": ("send", "output", "output_to_items"),
}
_SIGNS = {"**": "^", "*": "·", "theta": "θT", "w": "ω"}
_NAMES = dict.fromkeys(method for methods in METHODS.values() for method in methods)


def overrides(kind: type) -> dict[str, str]:
    """Return each overridden method with its formula or "". New code inherits no formula."""
    found: dict[str, str] = {}
    for members in (vars(one) for one in reversed(kind.__mro__) if not is_augnet_code(one)):
        stated = members.get("formulas", {})
        if not isinstance(stated, dict) or stated.keys() - _NAMES:
            fault = f"must be a dict from method names to formulas, not {stated!r:.60}"
            raise SettingsError(f"{kind.__name__}.formulas {fault}.")
        found |= {name: "" for name in _NAMES if name in members}
        found |= {name: _printed(formula) for name, formula in stated.items()}
    return found


def _printed(formula: str) -> str:
    """Turn what a keyboard offers into the paper's signs."""
    return re.sub(r"\*\*?|\b(theta|w)(?={i})", lambda typed: _SIGNS[typed[0]], str(formula))
