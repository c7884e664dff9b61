"""Plain clingo in this process."""

from clingo import Control


def answer_sets(text, limit=0):
    """The answer sets of a program, optimal or not, as sets of strings."""
    control = Control([str(limit), "--warn=none", "--opt-mode=ignore"])
    control.add("base", [], text)
    control.ground([("base", [])])
    with control.solve(yield_=True) as models:
        return [frozenset(map(str, model.symbols(atoms=True))) for model in models]
