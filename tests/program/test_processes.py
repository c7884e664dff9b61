"""Signals, forks and threads in the host's process."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from clingo import Control
from support import explainer_of

from xexplain._base import native

FORKS = """
import os, signal, sys
from xexplain import Explainer, XexplainError
explainer = Explainer(["0"]); explainer.add("{a(1..4)}.")
loop = explainer.solve(); answer = next(loop)
for goes_on in (False, True):
    if not (child := os.fork()):
        signal.alarm(20)
        answer.explain()
        for call in [lambda: next(loop), explainer.render] * goes_on:
            try: call()
            except XexplainError as error: print("forked" in str(error), flush=True)
        sys.exit(0)
    print(os.waitpid(child, 0)[1], flush=True)
print(len(list(loop)))
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_fork_inside_a_solve_loop():
    process = subprocess.run([sys.executable, "-c", FORKS], capture_output=True, text=True, timeout=100)
    assert process.stdout.split() == ["0", "True", "True", "0", "15"], process.stderr


def test_ctrl_c_inside_the_tracers_callback_is_a_keyboard_interrupt():
    class Interrupting(list):
        def append(self, _atom):
            raise KeyboardInterrupt

    control = Control()
    observer = native.ShownAtoms(control, Interrupting())
    control.add("a.")
    with pytest.raises(KeyboardInterrupt), observer:
        control.ground([("base", [])])


def test_threads_share_one_explainer():
    explainer = explainer_of("{a(1..2)}. b(X) :- a(X).", "0")
    with ThreadPoolExecutor(4) as pool:
        assert {each.count('"number"') for each in pool.map(lambda _: explainer.render("json"), range(20))} == {4}
