"""The errors and warnings of augnet. Each message names the cause and, if it can, the cure."""

from collections.abc import Iterable
from difflib import get_close_matches


class AugnetError(Exception):
    """The base class of every error that augnet raises on purpose."""


class InputError(AugnetError, ValueError):
    """A problem, or the file it comes from, cannot be used."""


class SettingsError(AugnetError, ValueError):
    """An option or argument makes no sense, or a plug-in broke its contract."""


class TraceError(AugnetError, ValueError):
    """A saved trace is damaged or comes from a newer release."""


class LimitError(AugnetError, ValueError):
    """The request is beyond one of the limits in `augnet.base.limits`."""


class OutputError(AugnetError, OSError):
    """A file cannot be written or fetched, or the tool that writes it is missing."""


class AugnetWarning(UserWarning):
    """A notice: the work goes on, but not quite as asked."""


def unknown(kind: str, given: object, choices: Iterable[str]) -> str:
    """Return the message for a name that is not among the choices, with the closest match."""
    names = list(choices)
    close = get_close_matches(str(given).lower(), names, n=1)
    hint = f" Did you mean {close[0]}?" if close else ""
    return f'There is no {kind} "{given}".{hint} Choose from: {", ".join(names)}.'
