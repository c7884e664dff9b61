"""Plain clingo in this process."""

from types import SimpleNamespace

from clingo import Control


def grounded(text, options=()):
    """A Control with the program, which may have one script of functions."""
    control = Control(["--warn=none", "--opt-mode=ignore", *options])
    text, _, script = text.partition("#script (python)")
    functions = {}
    exec(script.partition("#end.")[0], functions)
    control.add("base", [], text + script.partition("#end.")[2])
    control.ground([("base", [])], SimpleNamespace(**functions) if script else None)
    return control


def answer_sets(text, limit=0, options=()):
    """The answer sets of a program, optimal or not, as sets of strings."""
    control = grounded(text, [str(limit), *options])
    with control.solve(yield_=True) as models:
        return [frozenset(map(str, model.symbols(atoms=True))) for model in models]
