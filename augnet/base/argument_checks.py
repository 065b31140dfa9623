"""Checks on single arguments. Each raises a `SettingsError` that names the argument."""

import math
from collections.abc import Collection
from numbers import Integral, Real

from augnet.errors import SettingsError, unknown


def check_whole(name: str, given: object, *, least: int) -> None:
    """Require a whole number of at least `least`."""
    if isinstance(given, bool) or not isinstance(given, Integral) or int(given) < least:
        raise SettingsError(f"{name} must be a whole number, {least} or more, not {given!r}.")


def check_number(name: str, given: object, *, positive: bool = False) -> None:
    """Require a finite number that is not negative, nor zero if `positive`."""
    is_number = isinstance(given, Real) and not isinstance(given, bool)
    number = float(given) if is_number else math.nan  # type: ignore[arg-type]
    if not 0 <= number < math.inf or (positive and number == 0):
        wanted = "above 0" if positive else "0 or more"
        raise SettingsError(f"{name} must be a finite number, {wanted}, not {given!r}.")


def check_choice(kind: str, given: object, choices: Collection[str]) -> None:
    """Require one of the named choices."""
    if not isinstance(given, str) or given not in choices:
        raise SettingsError(unknown(kind, given, choices))
