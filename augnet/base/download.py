"""Download one file, with limits on its time and its size."""

import time
from functools import partial
from http.client import HTTPException
from urllib.request import urlopen

from augnet.base.interruptible import call_interruptibly
from augnet.errors import OutputError

_MOST_BYTES = 20 * 2**20  # twice the largest file that augnet downloads
_LONGEST_SILENCE = 86_400  # seconds; a socket takes no time-out beyond some limit


def download_bytes(address: str, timeout: float) -> bytes:
    """Return the content at an address, or raise an `OutputError` that gives only the cause."""
    try:
        # A socket's own time-out covers neither a name look-up nor a trickle of headers.
        return call_interruptibly(partial(_read, address, timeout), seconds=timeout)
    except (OSError, HTTPException, ValueError) as error:
        raise OutputError(str(getattr(error, "reason", None) or error)) from None


def _read(address: str, timeout: float) -> bytes:
    deadline, data = time.monotonic() + timeout, bytearray()
    with urlopen(address, timeout=min(timeout, _LONGEST_SILENCE)) as response:
        while chunk := response.read1(2**16):
            data += chunk
            if time.monotonic() > deadline:
                raise TimeoutError("timed out")
            if len(data) > _MOST_BYTES:
                raise ValueError("it is far larger than any of these files")
        if response.length:
            raise ValueError("the connection closed before the end")
    return bytes(data)
