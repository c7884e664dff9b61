"""What happens to the questions when solving runs against the clock, or finds nothing."""

import json

from support import document, explainer_of, pigeons, run

from xexplain._base.terms import quiet
from xexplain._program.messages import Messages
from xexplain._program.program import Program, new_control
from xexplain._variants.solver_options import tuning_of

# Good answers come at once, but the proof of the optimum does not.
CROWD = """{ in(P,1..13) } 1 :- P = 1..14.
:- in(P,H), in(Q,H), P < Q.
ok(P) :- in(P,_).
:~ P = 1..14, not ok(P). [1,P]
"""


def test_solve_time_ends_only_the_solving():
    process = run("--solve-time=0.5", "--why-not=extra", "--format=json", stdin=CROWD)
    found = json.loads(process.stdout)
    assert (process.returncode, found["result"], found["interrupted"]) == (10, "SATISFIABLE", False)
    assert found["answers"][0]["why_not"][0]["possible"] is False and "dropped" not in found
    assert "--solve-time" in process.stderr


def test_solve_time_from_python():
    (answer,) = explainer_of(CROWD, solve_time=0.2).solve()
    assert answer.cost[0] >= 1 and answer.why_not("extra").possible is False


def test_a_time_limit_names_the_questions_that_it_dropped():
    text = run("--time-limit=0.5", "--why-not=a", "--count", stdin=pigeons(13)).stdout
    assert "Not answered: --count, --why-not=a" in text and "--solve-time" in text


def test_a_question_about_an_answer_is_not_dropped_in_silence_where_there_is_none():
    assert document("--why=a", stdin=":- not a.")["dropped"] == ["--why=a"]


def test_a_variant_takes_the_options_that_tune_the_solver_and_no_others():
    messages = Messages(quiet)
    arguments = ["--configuration=jumpy", "--heuristic=Domain", "--opt-strategy=usc,11", "-n", "7", "--project"]
    tuning = tuning_of(Program(new_control(arguments, messages), messages))
    assert [key for key, _ in tuning.solver] == ["opt_strategy", "heuristic"]
    control = tuning.apply(new_control(tuning.arguments, messages))
    assert control.configuration.solver.heuristic.startswith("domain")
    assert control.configuration.configuration == "jumpy" and control.configuration.solve.project == "no"


def test_a_search_preprocesses_as_the_user_asks():
    assert tuning_of(explainer_of("a.", "--eq=0")._session.program).asp == (("eq", "0"),)
