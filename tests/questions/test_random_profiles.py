"""On random programs, a profile counts the rules that clingo grounds, and every rewriting keeps the answer sets."""

from random import Random

import pytest
from judges.ground_size import answers_on, clingos_rules
from judges.random_language import language_program
from judges.random_variables import constrained_variable_program
from judges.samples import samples, seeds
from support import explainer_of

from xexplain._questions.profile.rewritings import rewritings
from xexplain._read.printer import Printer
from xexplain._read.rules import rules_of

HALVES = ["p({0},M)", "p(M,{0})", "p({0},{1})", "q({0})", "not q({0})", "p({0},_)", "{0} != M", "{0} > 1", "p({1},M)"]
LINKS = ["A != B", "A < B", "B > A", "(A,X) != (B,Y)", "X != Y", "A + B > 3", "A - B = 1", "|A-B| = |X-Y|", "q(M)"]
SUMS = ["S = #sum { Z : q(Z) }", "S = #count { Z : p(Z,M) }", "S = #max { Z : p(A,Z) }"]


@pytest.mark.parametrize("maker", [language_program, constrained_variable_program])
def test_the_counts_add_up(maker):
    for sample in samples(maker, 6):
        with sample.shown():
            found = explainer_of(sample.text).profile()
            assert found.rules == pytest.approx(clingos_rules(sample.text), rel=0.1, abs=4)
            assert min([0, *[each.rules for each in found.statements]]) == 0


@pytest.mark.parametrize("values", ["(X;2)", "X..2"])
def test_the_rules_of_a_disjunct_with_several_values_count_for_its_statement(values):
    text = f"e(0,3). e(1,2).\nr(3-Y,{values}); s :- e(X,Y).\n#show t(X) : e(X,2), not e(3-X,_)."
    found = explainer_of(text).profile()
    assert found.rules == clingos_rules(text) and found.statements[0].line == 2


def nearly_symmetric(random):
    half = ["p({0},{1})", *random.sample(HALVES, random.randint(0, 2))]
    body = [each.format(*names) for names in ("AX", "BY") for each in half if random.random() < 0.95 or each == half[0]]
    body = [each.replace("X", "M").replace("Y", "M") for each in body] if random.random() < 0.4 else body
    body += [
        "n(M)",
        *[each for each in random.sample(LINKS, random.randint(0, 2)) if "X" in "".join(body) or "X" not in each],
    ]
    if random.random() < 0.2:
        body += [random.choice(SUMS), *random.sample(["S > 1", "2 >= S", "S != A", "q(S)"], random.randint(1, 2))]
    return f"{random.choice(['', '', 'r(M)', 'r(A)', '{ r(M) }', 'q(M)'])} :- {', '.join(body)}."


@pytest.mark.parametrize("seed", seeds(25))
def test_a_rewriting_keeps_the_answer_sets(seed):
    rule, base = nearly_symmetric(Random(seed)), "n(1..3). { p(1,1..2); p(2,1..3); p(3,2); q(1..2) }.\n"
    wanted = answers_on(base + rule, ["p", "q", "r"])
    for each in rewritings(rules_of(rule, None, None)[0], "part", rule.startswith("q")):
        text = "\n".join(map(Printer().rule, each.rules))
        assert answers_on(base + text, ["p", "q", "r"]) == wanted, (rule, text)
