"""Each option of clingo's solver goes through a conflict and a why-not."""

import re

import pytest
from support import explainer_of, run_clingo

VALUES = {
    "configuration": "frumpy jumpy tweety handy crafty trendy many",
    "tester": "--sign-def=neg",
    "share": "all no",
    "sat-prepro": "3 no",
    "trans-ext": "all dynamic",
    "eq": "0 -1",
    "solve-limit": "100000",
    "parallel-mode": "2 2,split",
    "global-restarts": "2",
    "distribute": "no all",
    "integrate": "all",
    "enum-mode": "bt record",
    "models": "0",
    "opt-mode": "optN opt,100",
    "opt-stop": "0",
    "opt-strategy": "bb,hier bb,dec usc,k,4 usc,pmres,7",
    "opt-usc-shrink": "min lin,2",
    "opt-heuristic": "sign,model",
    "lookahead": "body,2 hybrid no",
    "heuristic": "Berkmin,8 Vmtf Vsids,92 Domain Unit None",
    "score-res": "multiset",
    "score-other": "all",
    "sign-def": "rnd",
    "vsids-progress": "80,2,100",
    "dom-mod": "neg,show level no",
    "init-watches": "least",
    "update-mode": "conflict",
    "acyc-prop": "0",
    "seed": "7",
    "sign-def-disj": "pos",
    "rand-freq": "0.05 no",
    "rand-prob": "5,10",
    "forget-on-step": "15 signs",
    "strengthen": "no local,short,no",
    "update-lbd": "pseudo,3 no",
    "contraction": "10,dynamic no",
    "loops": "no shared",
    "restarts": "no L,60 x,100,1.5,9 D,100,0.7 F,50",
    "reset-restarts": "disable",
    "counter-restarts": "3,10 no",
    "block-restarts": "100,1.4,50",
    "shuffle": "1,2 no",
    "deletion": "no ipHeap,50,mixed",
    "del-grow": "no 1.1,20,x,100,1.5",
    "del-cfl": "no +,2000,100",
    "del-init": "3,100,200",
    "del-max": "100,10 no",
    "del-glue": "3,1",
    "del-on-restart": "30",
}
BESIDE = {"dom-mod": ["--heuristic=Domain"], "opt-usc-shrink": ["--opt-strategy=usc"]}
SHOP = """
price(a,1). price(b,2). price(c,4).
1 { pick(X) : price(X,_) } 1.
:- pick(c).
"""


@pytest.fixture(scope="module")
def commands():
    text = run_clingo("--help=3").stdout
    section = text[text.index("Clasp.Config Options") : text.index("Gringo Options")]
    found = []
    for negatable, name, needs_value in re.findall(r"(?m)^  --(\[no-\])?([\w-]+)(=|,-\w <)?", section):
        words = [f"--{name}={value}" for value in (VALUES[name] if needs_value else VALUES.get(name, "")).split()]
        words += [f"--{name}"] * (not needs_value) + [f"--no-{name}"] * bool(negatable)
        found += [[word, *BESIDE.get(name, ())] for word in words]
    return [*found, *[["--configuration=trendy", each] for each in ("--deletion=no", "--restarts=no", "-t2")]]


def test_no_option_changes_or_ends_a_search(commands):
    assert len(commands) > 100
    wrong = {}
    for words in commands:
        try:
            conflict = explainer_of(SHOP + ":- pick(a), not pick(b).\n:- pick(b), not pick(a).", *words).conflict()
            answer = list(explainer_of(SHOP + "#minimize { P : pick(X), price(X,P) }.", *words).solve())[-1]
            best, forbidden = answer.why_not("pick(b)").best, answer.why_not("pick(c)").conflict
            found = [each.line for each in conflict], best.cost, best.proven, [each.line for each in forbidden]
        except Exception as error:
            found = error
        if found != ([3, 4, 5, 6], (2,), True, [4]):
            wrong[" ".join(words)] = found
    assert not wrong
