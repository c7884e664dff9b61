"""A fault is planted in the code that makes proofs, and stays there while `verify` reads the false proof."""

import json

import pytest
from support import explainer_of

from xexplain import Document, VerificationError
from xexplain._read import parser, plain
from xexplain._read.printer import Coder
from xexplain._read.syntax import Atom, Comparison
from xexplain._semantics import clauses
from xexplain._semantics.body import Evaluator
from xexplain._trace import plans, rows, template

# Each program's first rule for p has a false body, and would be the first to be taken if it had not.
NEGATION = "n(1). q(1). m(X) :- n(X).\np(X) :- n(X), not q(X).\np(X) :- m(X)."
GROUND = "n. q. m :- n.\np :- n, not q.\np :- m."
COMPARISON = "n(1). m(X) :- n(X).\np(X) :- n(X), X > 1.\np(X) :- m(X)."
AGGREGATE = "n(1). n(2). q(2). m(X) :- n(X).\np(1) :- #count { X : n(X), not q(X) } = 2.\np(1) :- m(1)."
SUM = "n(1). n(2). q(2).\np(1) :- #sum { X : n(X) } > 0."


def wrap(monkeypatch, owner, name, change):
    """Pass the arguments of a function through `change` first."""
    real = getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *arguments: real(*change(*arguments)))


def doubled(literal):
    return literal._replace(sign=2) if isinstance(literal, Atom) and literal.sign == 1 else literal


def by_plans(monkeypatch):
    monkeypatch.setattr("xexplain._search.prover.PLANS_FROM", 0)


def negation_in_the_tracer(monkeypatch):
    wrap(monkeypatch, Coder, "literal", lambda coder, literal: (coder, doubled(literal)))


def comparisons_in_the_tracer(monkeypatch):
    def loose(literal):
        return literal._replace(operators=(">=",)) if isinstance(literal, Comparison) else literal

    wrap(monkeypatch, Coder, "literal", lambda coder, literal: (coder, loose(literal)))


def negation_in_ground_rules(monkeypatch):
    monkeypatch.setattr(plain.GroundClause, "negative", property(lambda rule: tuple((2, atom) for _, atom in rule[3])))


def negation_in_join_plans(monkeypatch):
    by_plans(monkeypatch)
    (join,) = [each for each in vars(plans).values() if hasattr(each, "_look_up")]
    wrap(monkeypatch, join, "_look_up", lambda self, atom, *rest: (self, doubled(atom), *rest))


def negation_in_the_evaluator(monkeypatch):
    """Join plans hand it what they do not cover."""
    by_plans(monkeypatch)
    wrap(monkeypatch, Evaluator, "outcomes", lambda self, literal, *rest: (self, doubled(literal), *rest))


def negation_in_the_parser(monkeypatch):
    real = parser.parse_rules
    monkeypatch.setattr(parser, "parse_rules", lambda code, *rest: real(code.replace(", not q(X)", ""), *rest))


def a_literal_lost_by_the_clauses(monkeypatch):
    wrap(monkeypatch, clauses.Hoister, "body", lambda hoister, body: (hoister, list(body)[:1]))


def a_wrong_sum(monkeypatch):
    monkeypatch.setattr(template, "value_of", lambda function, tuples: "2")


def an_element_lost(monkeypatch):
    wrap(monkeypatch, rows.RowReader, "read", lambda self, read: (self, [row for row in read if "n(2)" not in row]))


def conditions_not_shown(monkeypatch):
    monkeypatch.setattr(template.Template, "_side_conditions", staticmethod(lambda *_: []))


@pytest.mark.parametrize(
    ("plant", "program"),
    [
        (negation_in_the_tracer, NEGATION),
        (negation_in_the_tracer, AGGREGATE.replace("= 2", "= 1, #sum { X : n(X), not q(X) } = 2")),
        (comparisons_in_the_tracer, COMPARISON),
        (negation_in_ground_rules, GROUND),
        (negation_in_join_plans, NEGATION),
        (negation_in_the_evaluator, NEGATION.replace("not q(X)", "not q(X) : n(X)")),
        (negation_in_the_parser, NEGATION),
        (negation_in_the_parser, AGGREGATE),
        (a_literal_lost_by_the_clauses, NEGATION),
        (a_wrong_sum, SUM),
        (an_element_lost, SUM),
        (conditions_not_shown, "n(1).\np(X) :- n(X), not q(X)."),
    ],
    ids=lambda each: getattr(each, "__name__", ""),
)
def test_a_false_proof_is_rejected_while_the_fault_is_in_place(plant, program, monkeypatch):
    program += " #show p/0. #show p/1."

    def made():
        return json.loads(explainer_of(program).render("json"))

    true = made()
    plant(monkeypatch)
    false = made()
    assert false != true, "the planted fault has no effect"
    with pytest.raises(VerificationError, match="bad step for p") as caught:
        explainer_of(program).verify(Document.model_validate(false))
    assert caught.value.line == 2
    explainer_of(program).verify(Document.model_validate(true))
