"""Scheduling with the clingo-dl propagator. Try: python examples/scheduling.py

The propagator decides the `&diff` atoms. One in a body is a side condition, with the value that it was given.
"""

from clingo import Control, Model
from clingodl import ClingoDLTheory

from xexplain import Explainer

PROGRAM = """\
task(dough,30). task(bake,45). task(icing,10).
before(dough,bake). before(bake,icing).

&diff { 0 - start(T) } <= 0 :- task(T,_).
&diff { start(A) - start(B) } <= -D :- before(A,B), task(A,D).

early(T) :- task(T,_), &diff { start(T) - 0 } <= 60.
late(T)  :- task(T,_), not early(T).
:- task(T,_), T != icing, late(T).
"""


def main() -> None:
    theory, control = ClingoDLTheory(), Control()
    theory.configure("propagate", "full")
    theory.register(control)
    explainer = Explainer(control=control, rewrite=theory.rewrite_ast)
    explainer.add(PROGRAM)
    explainer.ground([("base", [])])
    theory.prepare(control)

    def show(model: Model) -> None:
        starts = sorted(theory.assignment(model.thread_id), key=lambda pair: pair[1])
        print(" ".join(f"{name}={value}" for name, value in starts), end="\n\n")
        print(explainer.answer(model).explain("early(bake)", "late(icing)"))

    control.solve(on_model=show)


if __name__ == "__main__":
    main()
