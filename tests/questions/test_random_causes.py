"""What a conflict says of its cause is confirmed by plain clingo, and gives nothing muted away."""

import re
from random import Random

import pytest
from judges.samples import seeds
from judges.solver import answer_sets
from support import explainer_of

RULES = [
    "bad(X) :- take(X), size(X,S), limit(L), S > L.",
    "bad(X) :- take(X), mode(M), not suits(X,M).",
    "bad(X) :- take(X), mode(M), size(X,S), S+M >= 77006.",
    "bad(1) :- limit(L), #sum { S,X : take(X), size(X,S) } > L.",
    "good(X) :- take(X), mode(M), size(X,S), S < 77002+M.",
    "good(X) :- take(X), mode(M), suits(X,M).",
    "good(X) :- item(X), limit(L), #sum { S,Y : take(Y), size(Y,S) } <= L.",
    "done :- good(X).",
]
CONSTRAINTS = [
    ":- bad(X).",
    ":- not done.",
    ":- not good(1).",
    ":- not mode(2).",
    ":- not take(2).",
    ":- #count { X : take(X) } < 1.",
    ":- mode(M), mode(N), M < N.",
    ":- not mode(_).",
    ":- take(X), size(X,S), limit(L), S > L.",
]


def programs(seed):
    """Some rules without bounds, each with constraints that leave them no answer set. Sizes and limits are marked."""
    random = Random(seed)
    for _ in range(12):
        facts = [f"size({item},{77000 + random.randint(2, 7)})." for item in range(1, 6)]
        facts += [f"suits({random.randint(1, 5)},{random.randint(1, 3)})." for _ in range(4)]
        rules = ["item(1..5). { take(X) } :- item(X). { mode(1..3) }.", f"limit({77000 + random.randint(1, 3)})."]
        rules = "\n".join([*rules, *facts, *random.sample(RULES, 5), ""])
        constraints = "\n".join(random.sample(CONSTRAINTS, 6))
        if not answer_sets(rules + constraints, 1):
            yield rules, constraints


@pytest.mark.parametrize("seed", seeds(6))
def test_the_cause_holds_in_an_example_and_what_is_forced_in_all(seed):
    for rules, constraints in programs(seed):
        conflict = explainer_of(rules + constraints).conflict()
        if not (cause := conflict.cause):
            continue
        others = rules + "".join(each.rule for at, each in enumerate(conflict) if at != cause.member)
        has = "".join(f":- not {each}." for each in (*cause.path, *cause.given, *cause.main))
        assert answer_sets(others + has, 1), conflict
        assert not any(answer_sets(f"{others} :- {atom}.", 1) for atom in cause.forced or ()), conflict
        if cause.kind == "missing":
            assert not answer_sets(f"{rules} :- not {cause.test}.", 1), conflict
        elif cause.kind != "aggregate":
            comparison, fails, _ = cause.test.partition(" is false")
            assert bool(answer_sets(f":- {comparison}.")) == bool(fails), conflict
        if cause.kind == "closest":
            pairs = re.findall(r"(\d+) > (\d+)", "".join(each.rule for each in conflict))
            assert cause.test == " > ".join(min(pairs, key=lambda pair: int(pair[0]))), conflict
        if cause.forced is not None and cause.path:
            assert not answer_sets(f"{others} :- {cause.path[-1]}.", 1) or cause.path[-1].startswith("not "), conflict


@pytest.mark.parametrize("seed", seeds(3))
def test_a_cause_has_no_muted_value(seed):
    for rules, constraints in programs(seed):
        text = re.sub(r"\b7700(\d)\b(?!\))", r"\1", rules) + constraints  # a rule's own numbers are public
        conflict = explainer_of(text, mute=["size/2", "limit/1"]).conflict()
        assert not any("7700" in conflict.render(format) for format in ("text", "dot", "plain")), conflict
