"""Random programs with bounds, judged by plain clingo: only those without an answer set have a shortage."""

from random import Random

import pytest
from judges.samples import seeds
from judges.solver import answer_sets
from support import explainer_of

GUESSES = [
    "{ in(O,V) } :- ok(O,V).",
    "in(O,V) :- ok(O,V), not out(O,V). out(O,V) :- ok(O,V), not in(O,V).",
    "{ pick(O,V) } :- ok(O,V). in(O,V) :- pick(O,V).",
    "{ in(O,V) : v(V) } :- o(O). :- in(O,V), not ok(O,V).",
]
DEMANDS = [
    ":- need(O,N), #count { V : in(O,V) } < N.",
    ":- need(O,N), not N { in(O,V) }.",
    "covered(O) :- in(O,_). :- o(O), not covered(O).",
    ":- need(O,N), C = #count { V : in(O,V) }, C != N.",
]
LIMITS = [
    ":- room(V,C), #count { O : in(O,V) } > C.",
    ":- in(A,V), in(B,V), A < B.",
    "clash :- in(A,V), in(B,V), A != B. :- clash.",
    "load(V,L) :- v(V), L = #count { O : in(O,V) }. :- load(V,L), room(V,C), L > C.",
]
ODD_ONES = [
    ":- room(V,C), #sum { W,O : in(O,V), w(O,W) } > 2*C.",
    ":- room(V,C), S = #sum { W-2,O : in(O,V), w(O,W) }, S >= C.",
    ":- v(V), #sum { W,O : not in(O,V), w(O,W) } < 3.",
    "used(V) :- in(_,V). :- 3 { used(V) }.",
    "{ open(V) : v(V) } 2. { in(O,V) : o(O) } 1 :- open(V).",
    "in(O,V) : v(V) :- o(O).",
    "in(1,1).",
    "in(O,V) :- in(O+1,V), o(O), x. { x }.",
    "in(O,V) :- o(O), v(V), 2 { in(P,V) }.",
    "#external in(1,V) : v(V). [true]",
    "#external y. [free] in(2,1) :- y. :- not y, in(1,_).",
    "#external z. :- z, in(O,V). in(O,1) :- z, o(O).",
    "-in(O,1) :- o(O), not in(O,2).",
    ":- in(A,V), in(B,V+1), A != B, not in(A,V+1).",
    ":- o(O), not in(O,V) : v(V), V > 1.",
    ":- v(V), #max { O : in(O,V) } > 3, #min { O : in(O,V) } < 2.",
    "1 { in(O,V) : o(O) } 2 :- v(V), not in(1,V).",
    "{ in(O,V) } 1 :- o(O), v(V), V < 3. :- o(O), 2 { in(O,V) }. :- in(A,V), in(B,U), A < B, B < 4, V/2 = U/2.",
    "bad :- in(O,1), in(O,2), not bad.",
]


def allocation(random, spellings=4):
    """Objects that need places, in one of the usual spellings. The fourth assigns a count to a variable."""
    objects, places = range(1, random.randint(3, 5) + 1), range(1, random.randint(2, 4) + 1)
    facts = [f"o({o}). need({o},{random.choice([1, 1, 2])}). w({o},{random.randint(1, 4)})." for o in objects]
    facts += [f"v({v}). room({v},{random.randint(1, 3)})." for v in places]
    facts += [f"ok({o},{v})." for o in objects for v in random.sample(places, random.randint(2, len(places)))]
    return [" ".join(facts), *map(random.choice, (GUESSES, DEMANDS[:spellings], LIMITS[:spellings]))]


@pytest.mark.parametrize("seed", seeds(60))
def test_a_flow_has_a_shortage_exactly_if_it_has_no_answer_set(seed):
    program = "\n".join(allocation(Random(seed), 3))
    if (explainer := explainer_of(program)).shortage() is not None:
        assert not answer_sets(program, 1), program
    elif not answer_sets(program, 1):  # then two atoms that are required exclude each other, which needs no count
        *required, last = explainer.conflict().steps
        assert len(required) == len(last.from_) == 2 and not any(each.from_ for each in required), program


@pytest.mark.parametrize("seed", seeds(100))
def test_no_program_with_an_answer_set_has_a_shortage(seed):
    random = Random(seed)
    lines = allocation(random)
    if random.random() < 0.3:
        lines.pop()
    program = "\n".join([*lines, *random.sample(ODD_ONES, random.randint(1, 3))])
    found = explainer_of(program).shortage()
    assert found is None or (found.needed > found.available and not answer_sets(program, 1)), program


@pytest.mark.parametrize("seed", seeds(25))
def test_each_member_that_rotation_keeps_is_needed(seed, monkeypatch):
    from xexplain._questions.conflict import trials

    monkeypatch.setattr(trials, "MANY", 0)
    random, atoms = Random(seed), [f"a({number})" for number in range(5)]
    rules = "{ a(0..3) }. { a(4) } :- a(0). b :- 3 #sum { 2,0 : a(0); 1,1 : not a(1); 3,2 : a(2) }. c :- not b, a(3)."
    literals = [sign + atom for atom in (*atoms, "b", "c") for sign in ("", "not ")]
    constraints = []
    while answer_sets(rules + " ".join(constraints), 1):
        constraints.append(f":- {', '.join(random.sample(literals, 3))}.")
    conflict = explainer_of("\n".join([rules, *constraints])).conflict()
    members = [constraints[each.line - 2] for each in conflict]
    assert conflict.minimal and not answer_sets(rules + " ".join(members), 1)
    for member in range(len(members)):
        assert answer_sets(rules + " ".join(members[:member] + members[member + 1 :]), 1), constraints
