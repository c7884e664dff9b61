"""Runs `--shell` and `--serve`: it makes a workbench for the command's files, and starts the front that asks it."""

from __future__ import annotations

import gc
import os
import signal
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from clingo import Control
from clingo.application import Application, clingo_main

from .._api.explainer import Explainer
from .._base.options import OPTIONS
from .._errors import InputError, Interrupted, XexplainError
from .._interactive.workbench import Workbench
from .._render.writer import Page
from .arguments import Arguments
from .streams import ERROR, Streams, leave


class _Files(Application):
    """Has clingo's parser say which words are files."""

    program_name = "xexplain"
    files: Sequence[str] | None = None

    def main(self, control: Control, files: Sequence[str]) -> None:
        self.files = list(files)


def run_interactive(arguments: Arguments) -> int:
    """0 once the user has left, 65 if the program could not be read or a piped command failed, 1 for a bad option."""
    found = _Files()
    clingo_main(found, [*arguments.clingo, "--outf=3"])
    if found.files is None:
        return 1
    for name in ("SIGTERM", "SIGHUP", "SIGXCPU"):  # clingo has set handlers of its own
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), signal.SIG_DFL)
    signal.signal(signal.SIGINT, signal.default_int_handler)
    gc.enable()
    streams = Streams(True, False)
    try:
        front = _serve if arguments.has("serve") else _shell
        code = front(_workbench(arguments, found.files, streams), arguments, streams)
    except (Interrupted, KeyboardInterrupt):
        streams.say("xexplain: interrupted")
        code = 1
    except XexplainError as error:
        streams.say(f"{str(error).removesuffix(error.message) or 'xexplain: '}error: {error.message}")
        code = ERROR
    leave(code)  # a cancelled question may still be in the grounder


def _workbench(arguments: Arguments, files: Sequence[str], streams: Streams) -> Workbench:
    if not files or "-" in files:
        raise InputError("name the program's files: they are read again on `reload`")
    words = [word for word in arguments.clingo if word not in files and word != "--single-shot"]
    options: dict[str, Any] = {name: getattr(arguments.options, name) for name in OPTIONS}
    options["time_limit"] = arguments.time_limit or None

    def load(single: bool = True) -> Explainer:
        """In single-shot mode, where the program allows it, the first answer is the one that the command gives."""
        mode = ["--single-shot"] * (single and not arguments.has("minimize-variable"))
        explainer = Explainer([*words, *mode], logger=lambda _, message: streams.say(message), **options)
        explainer.load(*files)
        program = explainer._session.program
        if callable(program.functions.namespace.get("main")):
            raise InputError("--shell and --serve cannot follow the steps of a script's main")
        return load(False) if single and program.incmode else explainer

    front = "serve" if arguments.has("serve") else "shell"
    for name in filter(
        arguments.has, ["explanations", "print-models", "no-conflict", *["format"] * (front == "serve")]
    ):
        streams.say(f"xexplain: warning: --{name} has no effect with --{front}")
    return Workbench(load, arguments.options, arguments.request, ", ".join(arguments.all("what-if")))


def _serve(workbench: Workbench, arguments: Arguments, streams: Streams) -> int:
    port = arguments.get("serve") or "0"
    if not (port.isascii() and port.isdecimal() and len(port) <= 5 and int(port) < 2**16):
        raise InputError(f"--serve takes a port from 0 to 65535, not '{port}'")
    try:
        from .._interactive.server import listening, serve
    except ModuleNotFoundError:
        raise InputError("--serve needs the serve extra. This installs it: pip install fastapi uvicorn") from None
    from .._interactive.jobs import patiently

    listener = listening(int(port))
    patiently(workbench.reload, streams.status)
    with suppress(KeyboardInterrupt):
        serve(workbench, listener, lambda link: streams.write(f"{link}\nOpen this link in a browser. Ctrl-C stops.\n"))
    return 0


def _shell(workbench: Workbench, arguments: Arguments, streams: Streams) -> int:
    from .._interactive.shell import Shell

    page = Page(colour=streams.colour, unicode=streams.unicode)
    shell = Shell(workbench, page, arguments.request.format, streams.write, streams.say, streams.status)
    shell.run()
    return ERROR if shell.failed and not os.isatty(0) else 0
