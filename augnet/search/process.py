"""A second Python process that calls the functions it is sent. It knows nothing of knapsacks.

The process runs this file as a script, so the user's own script is not run again and needs no
`__main__` guard. It ends as soon as its standard input does, so it cannot outlive its parent.
"""

import atexit
import gc
import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import IO, Any

_IDLE_SECONDS = 60  # after which a process ends by itself
_GREETING = b"augnet is listening\n"
_living: set["Process"] = set()


class ProcessError(Exception):
    """The call raised, or the process is gone."""


class Process:
    """The parent's end. One thread at a time may `call`, and any may `halt` or `end`."""

    def __init__(self) -> None:
        if not sys.executable or getattr(sys, "frozen", False):
            raise OSError("there is no Python to start")
        self._child = subprocess.Popen(
            [sys.executable, "-P", __file__],
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=None if sys.__stderr__ else subprocess.DEVNULL,
            start_new_session=True,  # Ctrl-C is the parent's business
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        assert self._child.stdin
        assert self._child.stdout
        self._to, self._from = self._child.stdin, self._child.stdout
        self._sending, self._calling = threading.Lock(), threading.Lock()
        self._greeted, self._used = False, time.monotonic()
        self.shift = 0  # whoever takes the process over counts this up; a halt holds for one shift
        _living.add(self)

    @property
    def usable(self) -> bool:
        """Whether it is alive, and in no danger of ending by itself."""
        fresh = time.monotonic() - self._used < _IDLE_SECONDS / 2
        return fresh and self in _living and self._child.poll() is None

    def call(self, shift: int, pickled: bytes, hear: Callable[[Any], None] = print) -> Any:
        """Have a pickled function called with a `Line`. What it says on the way goes to `hear`."""
        with self._calling:
            try:
                self._send(("call", shift, sys.path, pickled))
                while not self._greeted:  # start-up scripts may have printed something
                    self._greeted = _or_end(self._from.readline()).endswith(_GREETING)
                while (message := _read(self._from))[0] == "said":
                    hear(message[1])
            except (OSError, EOFError, ValueError) as error:
                self.end()
                raise ProcessError(f"it ended with code {self._child.returncode}") from error
            self._used = time.monotonic()
        if message[0] == "raised":
            raise ProcessError(message[1])
        return message[1]

    def halt(self, shift: int) -> None:
        """Set `Line.halted` for the calls of this shift."""
        with suppress(OSError, ValueError):
            self._send(("halt", shift))

    def end(self) -> None:
        """End it now, whatever it is doing."""
        with suppress(KeyError):
            _living.remove(self)
            self._child.kill()
            self._child.wait()
            with self._sending:
                self._to.close()

    def __del__(self) -> None:
        with suppress(AttributeError):  # only now is it sure that no thread reads
            self._from.close()

    def _send(self, message: object) -> None:
        with self._sending:
            _write(self._to, message)


class Line:
    """The child's end."""

    def __init__(self) -> None:
        # What the user's code prints or reads must stay off the line.
        self._from, self._to = os.fdopen(os.dup(0), "rb", 0), os.fdopen(os.dup(1), "wb", 0)
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(2, 1)
        sys.stdout = sys.stderr
        self._calls: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._shift, self._halted_shift = 0, -1
        self.kept: Any = None  # what one call leaves for the next

    @property
    def halted(self) -> bool:
        """Whether the parent wants this call to return soon."""
        return self._halted_shift >= self._shift

    def say(self, news: object) -> None:
        """Tell the parent something, without waiting for an answer."""
        _write(self._to, ("said", news))

    def serve(self) -> None:
        """Answer calls, until none has come for a long time."""
        threading.Thread(target=self._listen, daemon=True).start()
        self._to.write(_GREETING)
        while True:
            self._shift, sys.path[:], pickled = self._calls.get(timeout=_IDLE_SECONDS)
            try:
                if self.halted:  # a late call must not disturb the shift that follows
                    raise ProcessError("the shift is over")
                _write(self._to, ("returned", pickle.loads(pickled)(self)))
            except Exception as error:
                _write(self._to, ("raised", f"{type(error).__name__}: {error}"))

    def _listen(self) -> None:
        try:
            while True:
                kind, *message = _read(self._from)
                if kind == "halt":
                    self._halted_shift = message[0]
                else:
                    self._calls.put(message)
        finally:
            os._exit(0)


def _write(pipe: IO[bytes], message: object) -> None:
    data = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    left = memoryview(len(data).to_bytes(8) + data)
    while left:
        left = left[pipe.write(left) :]


def _read(pipe: IO[bytes]) -> Any:
    def exactly(count: int) -> bytearray:
        data = bytearray()
        while len(data) < count:
            data += _or_end(pipe.read(min(count - len(data), 2**20)))
        return data

    return pickle.loads(exactly(int.from_bytes(exactly(8))))


def _or_end(data: bytes) -> bytes:
    if not data:
        raise EOFError
    return data


@atexit.register
def _end_all() -> None:
    for process in list(_living):
        process.end()


def _disown_all() -> None:
    """A fork of the parent must neither use its processes nor hold their input open."""
    while _living:
        _living.pop()._to.close()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_disown_all)

if __name__ == "__main__":
    gc.set_threshold(50_000)  # sweeping while NumPy and Numba load is a third of the start
    try:
        Line().serve()
    finally:
        os._exit(0)
