"""Front: the `xexplain` command. Only this package turns exceptions into messages and exit codes."""

from __future__ import annotations

import gc
import signal
import sys
from typing import NoReturn


def main() -> NoReturn:
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # no traceback while the rest is imported
    gc.disable()  # the application turns it on again, if the run is a long one
    from .._base import stack
    from .application import run

    with stack.room():
        sys.exit(run(sys.argv[1:]))
