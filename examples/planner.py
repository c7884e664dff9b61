"""An incremental planner that keeps its own Control and solving loop. Try: python examples/planner.py"""

from clingo import Control, Function, Number

from xexplain import Answer, Explainer

PROGRAM = """\
door(hall,kitchen). door(hall,study). door(study,vault).
at(hall,0).

#program step(t).
1 { go(B,t) : door(A,B), at(A,t-1) } 1.
at(B,t) :- go(B,t).

#program check(t).
#external query(t).
done(t) :- at(vault,t), query(t).
:- query(t), not done(t).
"""


def main() -> None:
    control = Control(["--warn=none"])
    explainer = Explainer(control=control)
    explainer.add(PROGRAM)
    explainer.ground([("base", [])])
    answers: list[Answer] = []
    step = 0
    while not answers:
        control.release_external(Function("query", [Number(step)]))
        step += 1
        explainer.ground([("step", [Number(step)]), ("check", [Number(step)])])
        control.assign_external(Function("query", [Number(step)]), True)
        if control.solve(on_model=lambda model: answers.append(explainer.answer(model))).unsatisfiable:
            print(f"No plan has length {step}.\n{explainer.conflict()}\n")
    print(f"A plan has length {step}.\n{answers[0].explain(f'done({step})')}")


if __name__ == "__main__":
    main()
