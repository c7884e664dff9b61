"""Scheduling with clingo-dl. Try: python examples/scheduling.py

A `&diff` atom in a body is a side condition, and a rule with one for its head is a requirement.
"""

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
    explainer = Explainer(theory="clingo-dl")  # or any clingo.theory.Theory class
    explainer.add(PROGRAM)
    answer = next(explainer.solve())
    starts = sorted(answer.assignment.items(), key=lambda pair: pair[1])
    print(" ".join(f"{name}={value}" for name, value in starts), end="\n\n")
    print(answer.explain("early(bake)", "late(icing)"), end="\n\n")
    print(answer.why_not("early(icing)"))


if __name__ == "__main__":
    main()
