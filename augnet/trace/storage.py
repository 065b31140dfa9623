"""Files of JSON Lines: a header, a line for each item, and a closing line with a checksum.

Traces are stored so, with a line for each phase, and so are saved searches.
"""

import json
import zlib
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import NamedTuple, TypeVar

from augnet.base import limits
from augnet.base.atomic_files import PathLike
from augnet.base.typed_data import Data
from augnet.errors import LimitError, TraceError
from augnet.trace import codec
from augnet.trace.phases import Header, Phase

First = TypeVar("First")
Later = TypeVar("Later")
_BYTE_ORDER_MARK = b"\xef\xbb\xbf"


class LineFormat(NamedTuple):
    """One kind of such file. `noun` and `command` are for error messages."""

    name: str
    version: int
    noun: str
    command: str  # that writes one

    def matches(self, start: bytes) -> bool:
        """Return whether a file that begins with these bytes is of this kind."""
        is_json = start.lstrip(_BYTE_ORDER_MARK + b" \r\n").startswith(b"{")
        return is_json and f'"{self.name}"'.encode() in start[:64]

    def encode(self, first: Data, later: Iterable[Data]) -> Iterator[bytes]:
        """Yield the lines of a file, with their line ends."""
        checksum, count = 0, -1
        for data in chain([{"format": self.name, "version": self.version, **first}], later):
            line = json.dumps(data, separators=(",", ":"), allow_nan=False).encode()
            checksum, count = zlib.crc32(line, checksum), count + 1
            yield line + b"\n"
        yield json.dumps({"end": count, "crc32": checksum}).encode() + b"\n"

    def decode(
        self,
        content: bytes,
        source: str,
        decode_first: Callable[[Data], First],
        decode_later: Callable[[Data, First], Later],
    ) -> tuple[First, list[Later]]:
        """Decode a file, and refuse any damage with a `TraceError`."""
        first: First | None = None
        later: list[Later] = []
        checksum = number = 0
        for number, raw in enumerate(content.splitlines(), start=1):
            line = raw.removeprefix(_BYTE_ORDER_MARK).strip()
            if not line:
                continue
            if first is None and not self.matches(line):
                break
            try:
                data = json.loads(line)
                if first is None:
                    self._check_version(data["version"], source)
                    first = decode_first(data)
                elif "end" not in data:
                    later.append(decode_later(data, first))
                elif data == {"end": len(later), "crc32": checksum}:
                    return first, later
                else:
                    raise ValueError("the checksum shows that a line above was changed or lost")
            except TraceError:
                raise
            except (ValueError, TypeError, LookupError, RecursionError, OverflowError) as error:
                cause = "it is not JSON" if isinstance(error, json.JSONDecodeError) else error
                raise self._damaged(source, number, str(cause)) from None
            checksum = zlib.crc32(line, checksum)
        if first is None:
            raise TraceError(f"{source} is not a {self.noun}. Record one with: {self.command}")
        raise self._damaged(source, number, "the file ends before its closing line")

    def _check_version(self, version: int, source: str) -> None:
        if version > self.version:
            raise TraceError(
                f"{source} is a {self.noun} of format version {version}, from a newer augnet; this "
                f"one reads up to version {self.version}. Upgrade augnet to open it."
            )
        if version < 1:
            raise ValueError(f"there is no format version {version}")

    def _damaged(self, source: str, line: int, cause: str) -> TraceError:
        return TraceError(
            f"{source}, line {line}: the {self.noun} is damaged ({cause.rstrip('.')}). "
            "Copy it again, or record it anew."
        )


FORMAT = LineFormat("augnet-trace", 1, "trace", "augnet trace SOURCE -o FILE")


def encode(header: Header, phases: list[Phase]) -> Iterator[bytes]:
    """Yield the lines of a saved trace."""
    return FORMAT.encode(codec.encode_header(header), map(codec.encode_phase, phases))


def read(path: PathLike) -> bytes:
    """Return the content of a saved trace or search, unless it is too large."""
    try:
        if Path(path).stat().st_size > limits.MAX_TRACE_BYTES:
            raise LimitError(
                f"{path} is larger than the limit for a trace, {limits.MAX_TRACE_BYTES:,} bytes."
            )
        return Path(path).read_bytes()
    except OSError as error:
        raise TraceError(f"Cannot read {path}: {error.strerror}. Check the name.") from None
