"""Plain clingo in this process."""

from types import SimpleNamespace

from clingo import Control, TruthValue


def answer_sets(text, limit=0, options=()):
    """The answer sets of a program, optimal or not, as sets of strings. It may have one script of functions.

    It does without the equivalence preprocessing, which is wrong on some disjunctive programs.
    """
    control = Control(["0", "--eq=0", "--warn=none", "--opt-mode=ignore", *options])
    text, _, script = text.partition("#script (python)")
    functions = {}
    exec(script.partition("#end.")[0], functions)
    control.add("base", [], text + script.partition("#end.")[2])
    control.ground([("base", [])], SimpleNamespace(**functions) if script else None)
    found = {}
    with control.backend() as backend:  # without a last atom, clingo can report a hidden atom wrongly
        backend.add_external(backend.add_atom(), TruthValue.Release)
    with control.solve(yield_=True) as models:
        for model in models:
            found[frozenset(map(str, model.symbols(atoms=True)))] = None  # it can give an answer set twice
            if len(found) == limit:
                break
    return list(found)
