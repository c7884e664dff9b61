"""Plain clingo in this process."""

from types import SimpleNamespace

from clingo import Control


def answer_sets(text, limit=0, options=()):
    """The answer sets of a program, optimal or not, as sets of strings. It may have one script of functions."""
    control = Control([str(limit), "--warn=none", "--opt-mode=ignore", *options])
    text, _, script = text.partition("#script (python)")
    functions = {}
    exec(script.partition("#end.")[0], functions)
    control.add("base", [], text + script.partition("#end.")[2])
    control.ground([("base", [])], SimpleNamespace(**functions) if script else None)
    with control.solve(yield_=True) as models:
        return [frozenset(map(str, model.symbols(atoms=True))) for model in models]
