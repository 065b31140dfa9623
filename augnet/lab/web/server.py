"""The lab's web server. It listens on the loopback address only.

It has one address: GET returns the page, and POST executes a command. So the page needs to know
nothing of a proxy's path prefix.
"""

import asyncio
import errno
import json
import os
import re
import secrets
import socket
import threading
import time
import webbrowser
from collections.abc import AsyncIterator
from contextlib import suppress
from typing import Self
from urllib.parse import unquote, urlsplit

import uvicorn
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, PlainTextResponse, Response, StreamingResponse
from starlette.types import Receive, Scope, Send

from augnet.base.typed_data import Data
from augnet.errors import OutputError, SettingsError
from augnet.lab.config import LabConfig
from augnet.lab.session import limits
from augnet.lab.session.session import Job, Reply, Session
from augnet.lab.web import page

HOST = "127.0.0.1"
DEFAULT_PORT = 8642
_LOOPBACK_HOST = re.compile(r"(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?")
_SCHEME_PORTS = {"http": ":80", "https": ":443"}
_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "frame-ancestors 'none'",  # the page holds the rest of the policy
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
}
_NO_TOKEN = (
    "This address lacks the lab's token, or has that of an earlier lab. Paste the whole address "
    "that `augnet lab` printed into this tab."
)
_FOREIGN = (
    "The lab answers only its own page. If you reach it through a proxy, start it with "
    "--public-url and the address that your browser uses."
)


class CommandThreads:
    """Gives each command a thread, so that a newer one need not wait for it.

    A request may carry a number under "id". It cancels its page's command of the same name unless
    that has a higher number, and `stop` cancels all of the page's commands.
    """

    def __init__(self, session: Session) -> None:
        self._session = session
        self.jobs: dict[tuple[str, str], Job] = {}  # the latest of each page and name

    def submit(self, page: str, request: object, reply: Reply) -> Job:
        """Begin a command for a page, and return its job at once. Only one thread may call this."""
        request = request if isinstance(request, dict) else {}
        name, number = str(request.get("do"))[:40], request.get("id")
        job = Job(self._session, reply, number if isinstance(number, int) else 0)
        # Requests may overtake one another on their way, so their numbers say which is newer.
        for (other_page, other_name), other in self.jobs.items():
            if other_page == page and name in (other_name, "stop"):
                (other if other.number <= job.number else job).is_cancelled = True
        if not job.is_cancelled:
            self.jobs[page, name] = job
        threading.Thread(target=job.execute, args=[request], daemon=True).start()
        return job


class Server:
    """Serves the lab from the start of a `with` block to its end.

    `port` 0 takes any free port, and None takes `DEFAULT_PORT` if that is free. `public_url` is
    the one outside address under which a proxy on this computer offers the lab.
    """

    def __init__(
        self, config: LabConfig, port: int | None = 0, public_url: str | None = None
    ) -> None:
        self._origin, self._prefix = ("", "") if public_url is None else _split_url(public_url)
        self._token = secrets.token_urlsafe(24)
        self.commands, self._html = CommandThreads(Session(config)), page.html()
        self._socket = _listen(port)
        self.port: int = self._socket.getsockname()[1]
        # No log: it would hold the token.
        options = uvicorn.Config(
            self._application,
            interface="asgi3",
            ws="none",
            lifespan="off",
            log_config=None,
            log_level="critical",
            access_log=False,
            proxy_headers=False,
            timeout_graceful_shutdown=1,
        )
        self._uvicorn = uvicorn.Server(options)
        self._thread = threading.Thread(target=self._serve, daemon=True)

    @property
    def address(self) -> str:
        """The address to open, with the token."""
        origin = self._origin or f"http://{HOST}:{self.port}"
        return f"{origin}{self._prefix}/?token={self._token}"

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        for job in list(self.commands.jobs.values()):
            job.is_cancelled = True
        self._uvicorn.should_exit = True
        self._thread.join()  # uvicorn gives open requests a second
        self._socket.close()

    def wait(self, opens_browser: bool) -> None:
        """Block until Ctrl-C."""
        if opens_browser:  # some browsers keep the call waiting until they are closed
            threading.Thread(target=webbrowser.open, args=[self.address], daemon=True).start()
        # On Windows, Ctrl-C does not end a wait that has no time limit.
        while self._thread.is_alive():
            time.sleep(0.2)

    def _serve(self) -> None:
        # The default loop on Windows closes the listening socket after one failed accept.
        with asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as runner:
            runner.run(self._uvicorn.serve([self._socket]))

    async def _application(self, scope: Scope, receive: Receive, send: Send) -> None:
        response = await self._respond(Request(scope, receive))
        await response(scope, receive, send)

    async def _respond(self, request: Request) -> Response:
        if not self._is_own_page(request):
            return _refusal(403, _FOREIGN)
        token = request.headers.get("x-augnet-token") or request.query_params.get("token", "")
        if not secrets.compare_digest(token.encode(errors="replace"), self._token.encode()):
            return _refusal(403, _NO_TOKEN)
        # Some proxies strip their prefix, and some pass it on.
        if request.scope["path"].rstrip("/") not in ("", unquote(self._prefix)):
            return _refusal(404, "The lab has no such page. Behind a proxy, give it --public-url.")
        if request.method == "POST":
            return await self._command(request)
        return HTMLResponse(self._html, headers=_HEADERS)

    def _is_own_page(self, request: Request) -> bool:
        """Check Host and Origin. Any port on a loopback name will do, since it may be forwarded."""
        host = request.headers.get("host", "").lower()
        origins = {None, self._origin or None}
        if _LOOPBACK_HOST.fullmatch(host):
            origins.add(f"http://{host}")
        elif not self._origin or host != urlsplit(self._origin).netloc:
            return False
        return request.headers.get("origin") in origins

    async def _command(self, request: Request) -> Response:
        """Stream each reply as a line of JSON. A page that stops listening cancels the work."""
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
                job.is_cancelled = True

        return StreamingResponse(replies(), media_type="application/x-ndjson", headers=_HEADERS)


def _refusal(status: int, why: str) -> Response:
    return PlainTextResponse(why, status, headers=_HEADERS)


def _split_url(url: str) -> tuple[str, str]:
    """Return an address's origin, as a browser sends it, and its path without the last slash."""
    found = re.fullmatch(r"(https?)://([\w.:\[\]-]+)(/[^?#\s]*)?", url, re.ASCII | re.IGNORECASE)
    if not found or not re.fullmatch(r"([\w.-]+|\[[\w:]+\])(:\d{1,5})?", found[2]):
        raise SettingsError(
            "--public-url takes the address at which your browser reaches the lab, such as "
            f'https://hub.example.org/user/me/proxy/{DEFAULT_PORT}/, not "{url}".'
        )
    scheme, path = found[1].lower(), (found[3] or "").rstrip("/")
    return f"{scheme}://{found[2].lower().removesuffix(_SCHEME_PORTS[scheme])}", path


def _listen(port: int | None) -> socket.socket:
    if port is None:
        with suppress(OutputError):
            return _listen(DEFAULT_PORT)
        return _listen(0)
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
