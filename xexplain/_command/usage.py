"""Holds the command's own options, and prints what it says of itself: help, version, schema and statistics."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence

from clingo.application import Application, clingo_main

from .._base.options import OPTIONS
from .._base.progress import Statistics
from .._base.version import VERSION
from .._questions.table import IN_DOCUMENT
from .._render import FORMATS
from .streams import Streams

_OWN = {
    "what-if=EDITS": "Ask about the program with these edits, such as 'score(bo,620), not late(bo), horizon=9'.",
    "no-conflict": "Do not explain an unsatisfiable program.",
    "explanations=N": "Explanations for each answer set; 0 is all. Also -x N. [1]",
    "feed-model=FILE": "Explain this model instead of solving: facts, or clingo's text or JSON.",
    "verify=FILE": "Check a saved JSON document against the program.",
    "format=FORMAT": f"One of {', '.join(FORMATS)}. [text]",
    "print-models": "With --format=xclingo, print each answer's atoms.",
    "shell": "Solve once, then take questions from the terminal or a pipe.",
    "serve[=PORT]": "Solve once, then take questions in a live page. 0 or no port picks a free one.",
    "schema": "Print the schema of the JSON document.",
    "batch=PATH": "Explain each case with the given files, as JSON lines. A case is a file;\n"
    "PATH is one, a folder of .lp files, or a glob. May be repeated.",
    "results=FILE": "Append the lines here, and skip the cases that it already has.",
    "case-time-limit=SECONDS": "Give up on a case after this long.",
    "workers=N": "Cases at a time. [one for each core]",
    "scheduler=ADDRESS": "Use the workers of this Dask scheduler.",
}
_ALL = {f"{kind.flag}={kind.value}": kind.help + " May be repeated." * kind.repeats for kind in IN_DOCUMENT.values()}
_ALL |= {option.usage: option.help for option in OPTIONS.values() if option.help} | _OWN
OPTIONAL = {usage.partition("[=")[0] for usage in _OWN if "[=" in usage}
"""The flags whose value may be left out, so that it is never the next word."""
FLAGS = {usage.partition("=")[0].rstrip("["): (usage.partition("=")[2], text) for usage, text in _ALL.items()}
"""What each flag takes, and its help: those of the questions, of the options, and the command's own."""

_SECTIONS = {
    "Why is this so, and why is that not?": "explain explain-all why why-not why-allowed rule cost compare",
    "What is wrong with my program?": "fix check test against conflicts repairs profile",
    "What would change the answer?": "what-if how reasons input near available",
    "How can I read it, and keep asking?": "format full mute shell serve batch budget",
}
"""What `--help` lists. A question that is not named here stands in the first section."""
_FURTHER = {
    "Searches": "no-conflict ways on solve-time",
    "Which explanations": "explanations count diverse prefer extension distinct engine",
    "Which models": "semantics theory minimize-variable feed-model verify no-scripts",
    "Output": "depth unmute auto-tracing print-models schema",
    "Batches": "results case-time-limit workers scheduler",
}
"""What `--help=2` adds before clingo's options. Any other flag stands in the first section."""

_BEFORE = """\
usage: xexplain [clingo options] [options] [files] [number]

Solves a program as clingo does, and says why an atom is in an answer set, why one is not,
or why there is no answer set. Without files it reads standard input.

  xexplain encoding.lp instance.lp --explain='assign(X,3)'
  xexplain encoding.lp instance.lp --why-not='assign(a,1)'
  xexplain encoding.lp instance.lp --fix
"""
_AFTER = """
clingo's options work too, such as -n N, -c NAME=TERM, --opt-mode, --time-limit=SECONDS and --stats.
-q leaves out each answer's list of atoms. --help=2 lists all further options, and --version names the libraries.

Exit codes are clingo's: 10 answers found, 30 all found, 20 none, 1 or 11 interrupted, 1 bad option, 65 error.
--check exits with 1 if it finds a likely mistake, --test if a case fails, and --against if the versions differ.
"""


def help_text(further: bool = False) -> str:
    from textwrap import wrap

    sections = {title: names.split() for title, names in _SECTIONS.items()}
    more = {f"{title}:": names.split() for title, names in _FURTHER.items()}
    questions = {kind.flag for kind in IN_DOCUMENT.values()}
    for name in FLAGS:
        if not any(name in names for names in (*sections.values(), *more.values())):
            next(iter((sections if name in questions else more).values())).append(name)
    lines = [_BEFORE]
    for title, names in (sections | more if further else sections).items():
        lines.append(title)
        for name in names:
            value, text = FLAGS[name]
            usage = f"--{name}{'[' * (name in OPTIONAL)}={value}" if value else f"--{name}"
            text = "\n" * (len(usage) > 22) + "\n".join(wrap(text, 94))
            lines.append(f"  {usage:<24}" + text.replace("\n", "\n" + " " * 26))
        lines.append("")
    return "\n".join(lines[:-1]) + "\n" + _AFTER


class _Plain(Application):
    program_name = "xexplain"
    version = VERSION


def about(words: Sequence[str]) -> int:
    for word in words:
        if re.fullmatch(r"--help=[23]|-h[23]|--version|-v", word):
            if "h" in word:
                streams = Streams(True, False)
                streams.write(help_text(further=True) + "\n")
                os.dup2(streams.out.fileno(), 1)  # clingo's part goes there too
            return clingo_main(_Plain(), [word])
    if "--schema" in words:
        from .._document import schema

        text = schema()
    else:
        text = help_text()
    Streams(True, False).write(text)
    return 0


def statistics(totals: Statistics) -> str:
    lines = ["Stages"]
    for stage, seconds in totals.seconds.items():
        sizes = ", ".join(f"{what}: {size}" for what, size in totals.sizes.get(stage, {}).items())
        lines.append(f"  {stage:<11}: {seconds:.3f}s" + (f" ({sizes})" if sizes else ""))
    return "\n".join(lines) + "\n"
