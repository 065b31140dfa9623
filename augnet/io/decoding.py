"""Turn a file's bytes into text, in the encoding that is given, marked or most likely."""

import codecs

from augnet.errors import InputError, SettingsError
from augnet.io.read_errors import Caution, ReadError, Remedy

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_GIVE_ENCODING = Remedy("read it in another encoding", "encoding")


def decode(data: bytes, source: str, encoding: str | None) -> tuple[str, tuple[str, ...]]:
    """Return the text, with plain newlines, and a note if the encoding had to be assumed."""
    known = encoding or _marked_encoding(data)
    notes: tuple[str, ...] = ()
    try:
        text = data.decode(known or "utf-8")
    except LookupError:
        raise SettingsError(f'There is no encoding "{known}". Try utf-8 or cp1252.') from None
    except UnicodeError as error:
        if known:
            line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            fact = f"{source}, line {line}: this is not {known} text."
            raise ReadError(fact, _GIVE_ENCODING) from None
        # The common code pages agree on digits and separators, so only names are at stake.
        assumed = "utf-8" if _is_mostly_utf8(data) else "cp1252"
        text = data.decode(assumed, errors="replace")
        fact = f"{source} is not clean UTF-8, and was read as {assumed}, so names may look wrong."
        notes = (Caution.advising(fact, _GIVE_ENCODING),)
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise InputError(f"{source} is not a text file. Save it as CSV or xlsx.")
    return text.replace("\r\n", "\n").replace("\r", "\n"), notes


def _is_mostly_utf8(data: bytes) -> bool:
    text = data[:100_000].decode("utf-8", errors="replace")
    return sum(not letter.isascii() for letter in text) > 2 * text.count("\ufffd")


def _marked_encoding(data: bytes) -> str | None:
    """Return the encoding that a byte order mark or UTF-16's zero bytes show, if any."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:400]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 > 4 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None
