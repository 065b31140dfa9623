"""Turn bytes into text. Every text file that a user hands to augnet comes through here."""

from augnet.errors import SettingsError
from augnet.io.read_errors import Caution, ReadError, Remedy

_ENCODINGS = ["ascii", "utf_8", "utf_16", "utf_32", "cp1252"]
GIVE_ENCODING = Remedy("read it in another encoding", "encoding")


def decode(
    data: bytes, source: str, encoding: str | None = None, *remedies: Remedy
) -> tuple[str, tuple[str, ...]]:
    """Return the text, and a note if it was taken for Windows-1252.

    A caller that has an option for the encoding passes `GIVE_ENCODING` as the remedy.
    """
    used = encoding or _detected(data)
    try:
        text = data.decode(used).lstrip("\ufeff").rstrip("\x1a\0") if used else None
    except LookupError:
        raise SettingsError(f'There is no encoding "{encoding}". Try utf-8 or cp1252.') from None
    except UnicodeError:
        text = None
    if text is None or "\0" in text:
        tried = encoding or "UTF-8, Windows-1252, or UTF-16 or UTF-32 with a byte order mark"
        raise ReadError(f"{source} is not text in {tried}. Save it as UTF-8.", *remedies)
    fact = f"{source} is not clean UTF-8, and was read as cp1252, so names may look wrong."
    notes = (Caution.advising(fact, *remedies),) if used == "cp1252" and not encoding else ()
    return text, notes


def _detected(data: bytes) -> str | None:
    from charset_normalizer import from_bytes

    # No chunk is rated as prose, since the signs and digits of a table would count as a mess.
    found = from_bytes(
        data, steps=1, chunk_size=0, cp_isolation=_ENCODINGS, preemptive_behaviour=False
    ).best()
    return found.encoding if found else None
