"""`--serve`: the routes of the live page, on FastAPI and uvicorn. `desk.py` does what they ask."""

import asyncio
import os
import re
import secrets
import socket
import time
from collections.abc import Callable
from itertools import filterfalse, islice
from typing import Annotated

import uvicorn
from fastapi import FastAPI, Query, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import HTMLResponse, JSONResponse, PlainTextResponse, Response

from .._base import stack
from .._base.terms import STRING, natural
from .._base.version import VERSION
from .._document import Document
from .._errors import InputError
from .._questions.table import QUESTIONS
from .._render.formats.html import live_page
from .._semantics.voice import Voice
from .desk import Desk, Refused
from .guard import Guard
from .interface import MOST_BYTES, AnswerMessage, ChangeMessage, Finding, JobMessage, QuestionMessage, Refusal, State
from .workbench import Workbench

MOST_MATCHES = 40
_BUTTONS = "why", "why_not", "how", "cost", "rule"
"""The live page has buttons for these questions. Any other stands in its menu."""
_ABOUT = (
    "Every request needs the token of the printed link, as `?token=` or as `Authorization: Bearer`. "
    f"A body may have {MOST_BYTES:,} bytes."
)


def listening(port: int) -> socket.socket:
    """A socket that only this machine can reach. Port 0 is a free one."""
    try:
        listener = socket.create_server(("127.0.0.1", port))
    except OSError as error:
        cause = os.strerror(error.errno).lower() if error.errno else error
        raise InputError(f"port {port} cannot be used: {cause}; --serve without a port picks a free one") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # or each reply's body waits for an acknowledgement
    return listener


def serve(workbench: Workbench, listener: socket.socket, announce: Callable[[str], object]) -> None:
    """Answer requests until Ctrl-C. `announce` gets the link."""
    desk, port, token = Desk(workbench), listener.getsockname()[1], secrets.token_urlsafe(24)
    app = Guard(application(desk), port, token)
    config = uvicorn.Config(
        app, log_level="error", lifespan="off", ws="none", proxy_headers=False, timeout_graceful_shutdown=2
    )
    desk.greet(loaded=True)
    announce(f"http://127.0.0.1:{port}/?token={token}")
    uvicorn.Server(config).run([listener])


def application(desk: Desk) -> FastAPI:
    # FastAPI's own pages of documentation would load scripts from the internet.
    app = FastAPI(title="xexplain", version=VERSION, description=_ABOUT, docs_url=None, redoc_url=None)
    app.router.responses["4XX"] = {"model": Refusal}
    for error in (Refused, InputError, RequestValidationError):
        app.add_exception_handler(error, _refusal)
    _add_reading(app, desk)
    _add_jobs(app, desk)
    return app


def _refusal(request: Request, error: Exception) -> Response:
    words = str(error)
    if isinstance(error, RequestValidationError):
        first = error.errors()[0]
        words = str(first["ctx"]["error"]) if first["type"] == "value_error" else f"{first['loc'][-1]}: {first['msg']}"
    return JSONResponse({"detail": words.encode(errors="replace").decode()}, getattr(error, "status", 422))


def _add_reading(app: FastAPI, desk: Desk) -> None:
    @app.get("/", response_class=HTMLResponse)
    def page() -> str:
        """The live page."""
        kinds = [each for each in QUESTIONS.values() if each.menu or each.name not in _BUTTONS]
        kinds = [each for each in kinds if not each.reads_files or getattr(desk.workbench.options, each.name)]
        return live_page([(x.name, x.menu or x.flag.capitalize(), x.subject, x.value[:1] == "[") for x in kinds])

    @app.get("/state")
    def state() -> State:
        """The program as it stands, what has been found, and what is running."""
        return desk.state()

    @app.get("/answers/{number}")
    def answer(number: int, version: int | None = None) -> AnswerMessage:
        """An answer set that has been found. The first has the number 1."""
        return desk.answer(desk.version(version), number)

    @app.get("/answers/{number}/atoms")
    def atoms(number: int, words: str = "", version: int | None = None) -> list[str]:
        """Some true atoms, shown or not, that have all the words. The closest matches come first."""
        meant, parts = desk.version(version), words.split()
        found = meant.numbered(number).answer_set
        muted = Voice(found, meant.session.options.muting).muted
        spelt = re.sub(rf"({STRING})|\s+", r"\1", words)
        exact = [spelt] * (spelt in found.atoms and not muted(spelt))
        matches = [x for x in found.texts if x != spelt and all(part in x for part in parts)]
        whole = [re.compile(rf"(?<!\w){re.escape(part)}(?!\w)").search for part in parts]
        first = (x for x in matches if all(has(x) for has in whole))
        ranks = [sorted(islice(filterfalse(muted, each), MOST_MATCHES), key=natural) for each in (first, matches)]
        return exact + list(dict.fromkeys(ranks[0] + ranks[1]))[:MOST_MATCHES]

    @app.get("/sources/{index}", response_class=PlainTextResponse)
    def source(index: int, version: int | None = None) -> bytes:
        """The text of one of `State.sources`, less what is muted."""
        meant = desk.version(version)
        return meant.session.sources(meant.session.options)[desk.source(meant, index)].encode(errors="replace")

    @app.get("/findings/{id}")
    def finding(id: int) -> Finding:
        """The results of one question."""
        return desk.finding(id)

    @app.get("/document", response_model=Document)
    def document() -> Response:
        """All that has been found for the present program, as `--format=json` writes it."""
        return Response(written("json"), media_type="application/json")

    @app.get("/saved", response_class=HTMLResponse)
    def saved() -> Response:
        """The same as the self-contained page."""
        return HTMLResponse(written("html"), headers={"Content-Disposition": 'attachment; filename="xexplain.html"'})

    def written(format: str) -> bytes:
        with stack.room():
            return desk.workbench.document(format).encode(errors="backslashreplace")


def _add_jobs(app: FastAPI, desk: Desk) -> None:
    @app.post("/questions", status_code=202)
    def ask(question: QuestionMessage) -> JobMessage:
        """Start a question. Several may run at once."""
        return desk.job(desk.ask(question))

    @app.post("/changes", status_code=202)
    def change(change: ChangeMessage) -> JobMessage:
        """Start a change. Changes take turns."""
        return desk.job(desk.change(change))

    @app.get("/jobs/{id}")
    async def job(id: int, wait: Annotated[float, Query(ge=0, le=60)] = 0) -> JobMessage:
        """How far a job has come. The reply waits up to so many seconds for its end."""
        watched, end = desk.running(id), time.monotonic() + wait
        while watched.running and time.monotonic() < end:
            await asyncio.sleep(0.01)
        return desk.job(id)

    @app.delete("/jobs/{id}")
    def cancel(id: int) -> JobMessage:
        """Cancel a job. The others go on."""
        desk.running(id).cancel()
        return desk.job(id)
