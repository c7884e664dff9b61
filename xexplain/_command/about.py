"""What the command says of itself: help, version, the JSON schema, and its stages' statistics."""

from __future__ import annotations

import re
from collections.abc import Sequence

from clingo.application import Application, clingo_main

from .._base.progress import Statistics
from .._base.version import VERSION
from .streams import Streams
from .usage import help_text


class _Plain(Application):
    program_name = "xexplain"
    version = VERSION


def about(words: Sequence[str]) -> int:
    for word in words:
        if re.fullmatch(r"--help=[23]|-h[23]|--version|-v", word):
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
