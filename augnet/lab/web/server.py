"""The lab's web server: one page and one door for commands, on the loopback address only."""

import asyncio
import errno
import json
import os
import secrets
import socket
import threading
import time
from collections.abc import AsyncIterator
from contextlib import suppress
from typing import Self

import uvicorn
from starlette.applications import Starlette
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, PlainTextResponse, Response, StreamingResponse
from starlette.routing import Route
from starlette.types import Receive, Scope, Send

from augnet.errors import OutputError, SettingsError
from augnet.lab.session import limits
from augnet.lab.session.config import LabConfig
from augnet.lab.session.session import Session
from augnet.lab.session.threads import CommandThreads
from augnet.lab.session.validation import Data
from augnet.lab.web import page

HOST = "127.0.0.1"
USUAL_PORT = 8642
_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "frame-ancestors 'none'",  # the page holds the rest of the policy
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
}
_NO_TOKEN = (
    "This address lacks the lab's token, or has that of an earlier lab.\n\n"
    "Paste the whole address that `augnet lab` printed into this tab. "
    "What the tab held will still be there.\n"
)


class Server:
    """Serves from `with` to its end. `port` 0 takes any free one, and None the usual if it can."""

    def __init__(self, opening: LabConfig, port: int | None = 0) -> None:
        self._token = secrets.token_urlsafe(24)
        self._socket = _listening(port)
        self.port: int = self._socket.getsockname()[1]
        self.commands, self._html = CommandThreads(Session(opening)), page.html()
        routes = [Route("/", self._page), Route("/command", self._command, methods=["POST"])]
        self._routes = Starlette(routes=routes)
        # No log: it would hold the token.
        config = uvicorn.Config(
            self._guarded,
            interface="asgi3",
            loop="asyncio",
            ws="none",
            lifespan="off",
            log_config=None,
            log_level="critical",
            access_log=False,
            proxy_headers=False,
            timeout_graceful_shutdown=1,
        )
        self._uvicorn = uvicorn.Server(config)
        self._thread = threading.Thread(target=self._serve, daemon=True)

    @property
    def address(self) -> str:
        """The address to open, with the token."""
        return f"http://{HOST}:{self.port}/?token={self._token}"

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.commands.close()
        self._uvicorn.should_exit = True
        self._thread.join()  # uvicorn gives open requests a second
        self._socket.close()

    def wait(self) -> None:
        """Until Ctrl-C, which on Windows does not end a wait that has no limit."""
        while self._thread.is_alive():
            time.sleep(0.2)

    def _serve(self) -> None:
        asyncio.run(self._uvicorn.serve([self._socket]))

    async def _guarded(self, scope: Scope, receive: Receive, send: Send) -> None:
        request = Request(scope)
        hosts = [f"{name}:{self.port}".removesuffix(":80") for name in (HOST, "localhost")]
        host = request.headers.get("host")
        token = request.headers.get("x-augnet-token") or request.query_params.get("token", "")
        if host not in hosts or request.headers.get("origin", f"http://{host}") != f"http://{host}":
            await _refusal(403, "The lab answers only its own page.\n")(scope, receive, send)
        elif not secrets.compare_digest(token.encode(errors="replace"), self._token.encode()):
            await _refusal(403, _NO_TOKEN)(scope, receive, send)
        else:
            await self._routes(scope, receive, send)

    async def _page(self, request: Request) -> Response:
        return HTMLResponse(self._html, headers=_HEADERS)

    async def _command(self, request: Request) -> Response:
        """Each reply is a line of JSON. A page that stops listening cancels the work."""
        size = request.headers.get("content-length", "")
        if not size.isdecimal() or int(size) > limits.MAX_COMMAND_BYTES:
            most = limits.MAX_UPLOAD_BYTES // 2**20
            return _refusal(413, f"The lab takes up to {most} MiB, with the length stated.")
        try:
            command = json.loads(await request.body())
        except (ValueError, RecursionError, ClientDisconnect):
            return _refusal(400, "A command is JSON.")
        loop, lines = asyncio.get_running_loop(), asyncio.Queue[tuple[str, bool]]()

        def reply(message: Data) -> None:
            line = json.dumps(message, separators=(",", ":")) + "\n"
            with suppress(RuntimeError):  # the server has ended
                loop.call_soon_threadsafe(lines.put_nowait, (line, "done" in message))

        job = self.commands.submit(request.headers.get("x-augnet-page", ""), command, reply)

        async def replies() -> AsyncIterator[str]:
            try:
                done = False
                while not done:
                    line, done = await lines.get()
                    yield line
            finally:
                job.cancel()

        return StreamingResponse(replies(), media_type="application/x-ndjson", headers=_HEADERS)


def _refusal(status: int, why: str) -> Response:
    return PlainTextResponse(why, status, headers=_HEADERS)


def _listening(port: int | None) -> socket.socket:
    if port is None:
        with suppress(OutputError):
            return _listening(USUAL_PORT)
        return _listening(0)
    if not 0 <= port <= 65535:
        raise SettingsError(f"--port must lie between 0 and 65535, not {port}.")
    try:
        listener = socket.create_server((HOST, port))
    except OSError as error:
        cause = "it is in use" if error.errno == errno.EADDRINUSE else os.strerror(error.errno or 0)
        raise OutputError(
            f"Cannot listen on port {port}: {cause}. Give another, or --port 0 for any free one."
        ) from None
    # Connections inherit this. Without it each small reply waits 40 ms for the one before.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
