"""A literal whose variables are open is told with them, where `_` would make it false."""

import pytest
from support import explainer_of

from xexplain import Document


@pytest.mark.parametrize("literal", ["e(X,X)", "e(X,X/2)", "e(X,X+7)"])
def test_an_atom_that_lacks_a_match_is_not_told_as_any_atom(literal):
    explainer = explainer_of(f"e(1,2). e(1,3). {{ e(4,5) }}. s :- {literal}.")
    finding = next(explainer.solve()).why_not("s")
    assert f"no {literal}" in str(finding)
    assert all("e(_,_)" not in finding.render(format) for format in ("text", "plain", "json"))
    assert explainer.verify(Document.loads(explainer.render("json", why_not="s")))


def test_nor_in_a_conflict():
    told = str(explainer_of("e(1,2). { e(2,3) }. t :- e(X,X). :- not t.").conflict())
    assert "needs e(X,X)" in told and "e(_,_)" not in told


def test_no_rule_is_followed_with_those_variables():
    explainer = explainer_of("n(1..2). e(A,B) :- n(A), n(B), A < B. t :- e(X,X+5).")
    assert "n(X" not in str(next(explainer.solve()).why_not("t"))
