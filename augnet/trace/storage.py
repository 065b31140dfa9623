"""Traces as JSON Lines: a header, a line for each phase, and a closing line with a checksum."""

import json
import zlib
from collections.abc import Iterable
from itertools import chain
from pathlib import Path
from typing import Any

from augnet.base import limits
from augnet.base.atomic_files import PathLike, atomic_path
from augnet.errors import LimitError, TraceError
from augnet.trace import codec
from augnet.trace.phases import Header, Phase

FORMAT = "augnet-trace"
VERSION = 1


def looks_like_trace(start: bytes) -> bool:
    """Whether a file that begins with these bytes is a saved trace."""
    return start.lstrip(b"\xef\xbb\xbf \r\n").startswith(b"{") and FORMAT.encode() in start[:64]


def write(header: Header, phases: list[Phase], path: PathLike) -> None:
    """Write a trace atomically."""
    first = {"format": FORMAT, "version": VERSION, **codec.encode_header(header)}
    checksum = 0
    with atomic_path(path) as scratch, scratch.open("wb") as file:
        for data in chain([first], map(codec.encode_phase, phases)):
            line = json.dumps(data, separators=(",", ":"), allow_nan=False).encode()
            checksum = zlib.crc32(line, checksum)
            file.write(line + b"\n")
        file.write(json.dumps({"end": len(phases), "crc32": checksum}).encode() + b"\n")


def read(path: PathLike) -> tuple[Header, list[Phase]]:
    """Read and check a trace file."""
    try:
        if Path(path).stat().st_size > limits.MAX_TRACE_BYTES:
            raise LimitError(
                f"{path} is larger than the limit for a trace, {limits.MAX_TRACE_BYTES:,} bytes."
            )
        with Path(path).open("rb") as file:
            return parse(file, str(path))
    except OSError as error:
        raise TraceError(f"Cannot read {path}: {error.strerror}. Check the name.") from None


def parse(lines: Iterable[bytes], source: str) -> tuple[Header, list[Phase]]:
    """Decode the lines of a trace, refusing any damage."""
    header: Header | None = None
    phases: list[Phase] = []
    checksum = number = 0
    for number, raw in enumerate(lines, start=1):
        line = raw.removeprefix(b"\xef\xbb\xbf").strip()
        if not line:
            continue
        if header is None and not looks_like_trace(line):
            break
        try:
            data = json.loads(line)
            if header is None:
                _check_version(data, source)
                header = codec.decode_header(data)
            elif "end" not in data:
                phases.append(codec.decode_phase(data, header))
            elif data == {"end": len(phases), "crc32": checksum}:
                return header, phases
            else:
                raise ValueError("the checksum shows that a line above was changed or lost")
        except TraceError:
            raise
        except (ValueError, TypeError, LookupError, RecursionError, OverflowError) as error:
            cause = "it is not JSON" if isinstance(error, json.JSONDecodeError) else error
            raise _damaged(source, number, str(cause)) from None
        checksum = zlib.crc32(line, checksum)
    if header is None:
        raise TraceError(f"{source} is not a trace. Record one with: augnet trace SOURCE -o FILE")
    raise _damaged(source, number, "the file ends before its closing line")


def _check_version(first: dict[str, Any], source: str) -> None:
    version = first["version"]
    if version > VERSION:
        raise TraceError(
            f"{source} is a trace of format version {version}, from a newer augnet; this one "
            f"reads up to version {VERSION}. Upgrade augnet to open it."
        )
    if version < 1:
        raise ValueError(f"there is no format version {version}")


def _damaged(source: str, line: int, cause: str) -> TraceError:
    return TraceError(
        f"{source}, line {line}: the trace is damaged ({cause.rstrip('.')}). "
        "Copy it again, or record it anew."
    )
