"""What every request to the live page's server must pass before anything reads it."""

from __future__ import annotations

import secrets

from starlette.requests import HTTPConnection
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from .interface import MOST_BYTES

_HEADERS = [
    (b"cache-control", b"no-store"),
    (b"content-security-policy", b"frame-ancestors 'none'"),
    (b"cross-origin-resource-policy", b"same-origin"),
    (b"referrer-policy", b"same-origin"),
    (b"x-content-type-options", b"nosniff"),
]


class Guard:
    """Lets a request through only if it names this server, comes from no other site, has the token and is small.

    The token is no cookie, since a browser would send that to every other port of the machine too.
    """

    def __init__(self, app: ASGIApp, port: int, token: str) -> None:
        self._app, self._token = app, token.encode()
        names = ("127.0.0.1", "localhost")
        self._hosts = {f"{name}:{port}" for name in names} | set(names if port == 80 else ())

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def marked(message: Message) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [*message.get("headers", ()), *_HEADERS]
            await send(message)

        refusal = self._refusal(HTTPConnection(scope))
        await (JSONResponse({"detail": refusal[1]}, refusal[0]) if refusal else self._app)(scope, receive, marked)

    def _refusal(self, request: HTTPConnection) -> tuple[int, str] | None:
        headers, host = request.headers, request.headers.get("host", "")
        if host not in self._hosts:
            return 403, "this server answers only as 127.0.0.1 or localhost, with its own port"
        if headers.get("origin", f"http://{host}") != f"http://{host}":
            return 403, "requests from other sites are refused"
        token = headers.get("authorization", "").removeprefix("Bearer ") or request.query_params.get("token", "")
        if not secrets.compare_digest(token.encode(errors="replace"), self._token):
            return 403, "the token is missing or wrong: open the whole link that xexplain printed"
        if "transfer-encoding" in headers:
            return 411, f"a request must state its length, which may be at most {MOST_BYTES:,} bytes"
        if int(headers.get("content-length", 0)) > MOST_BYTES:
            return 413, f"a request may have at most {MOST_BYTES:,} bytes"
        return None
