"""The command with `--serve`, as a process that a test owns."""

import signal
from contextlib import contextmanager

import pytest
from support import pigeons, start

pytest.importorskip("fastapi", reason="needs the serve extra")

PROGRAM = """want(motor). budget(9).
{ motor; disc; bell }.
:- want(motor), not motor.
:- motor, not disc.
:~ not bell. [3]
:~ disc. [5]
rich :- budget(B), B > 10.
#show motor/0. #show disc/0. #show bell/0. #show rich/0.
"""
HARD = "{ hard }. easy. #show easy/0.\n" + pigeons(13).replace(" :- P = 0", " :- hard, P = 0")
"""Whether `hard` can hold is not decided in hours."""


@contextmanager
def served(path, *arguments):
    """Yields the printed link and the process."""
    with start(path.name, "--serve", *arguments, cwd=path.parent) as process:
        try:
            yield process.stdout.readline().strip(), process
            process.send_signal(signal.SIGINT)
            errors = process.communicate(timeout=30)[1]
            assert process.returncode == 0 and "Traceback" not in errors, errors
        finally:
            process.kill()
