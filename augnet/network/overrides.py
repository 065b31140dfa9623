"""Find the functions that a user's node class overrides, and the formulas that it states."""

from collections.abc import Mapping

from augnet.base.user_errors import is_augnet_code
from augnet.errors import SettingsError, unknown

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
_NAMES = dict.fromkeys(method for methods in METHODS.values() for method in methods)


def overrides(kind: type) -> dict[str, str]:
    """Return each overridden method with its formula or "". New code inherits no formula."""
    found: dict[str, str] = {}
    for members in (vars(one) for one in reversed(kind.__mro__) if not is_augnet_code(one)):
        stated = members.get("formulas", {})
        if not isinstance(stated, Mapping):
            raise SettingsError(
                f'{kind.__name__}.formulas must be like {{"output": "2 · c{{i}}"}}.'
            )
        if wrong := [name for name in stated if name not in _NAMES]:
            raise SettingsError(f"{kind.__name__}.formulas: {unknown('method', wrong[0], METHODS)}")
        found |= {name: str(stated.get(name, "")) for name in _NAMES if name in {*members, *stated}}
    return found
