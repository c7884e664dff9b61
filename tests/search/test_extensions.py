"""Extensions, preferences and counts, as users meet them."""

import pytest
from support import answer_of, document, refusal, run

from xexplain import NoExplanation
from xexplain._base.encodings import encoding

TWO_WAYS = "a. b. w(a,5). w(b,2).\n%!label one\nq :- a.\nq :- b.\n#const k=3."


def test_an_extension_sees_the_documented_predicates(write):
    extension = write(
        "e.lp",
        'ok :- f(L,q), f(a), sup(L), head(L,q), pos(L,a), query(q), kind(L,rule), name(L,"one"), '
        'source(L,"<string-1>",3), as(w(b,2)), not f(b).\n:- not ok.\n#minimize { k : ok }.',
    )
    (found,) = answer_of(TWO_WAYS).explanations("q", extensions=extension)
    assert (found["q"].label, found.cost) == ("one", (3,))


def test_cost_lists_preferences_then_levels(write):
    extension = write("e.lp", "#minimize { W@1,A : f(A), as(w(A,W)); 7@2 : f(q) }.")
    found = document("--explain=q", "--prefer=size,facts", f"--extension={extension}", "-x0", stdin=TWO_WAYS)
    assert [each["cost"] for each in found["answers"][0]["explanations"]] == [[2, 1, 7, 2]]


def test_extensions_can_exclude_everything(write):
    extension = write("e.lp", ":- f(q).")
    assert document("--explain=q", f"--extension={extension}", stdin=TWO_WAYS)["answers"][0]["explanations"] == []
    assert "extensions exclude" in run("--explain=q", f"--extension={extension}", stdin=TWO_WAYS).stdout
    with pytest.raises(NoExplanation):
        answer_of(TWO_WAYS).explain("q", extensions=extension)


@pytest.mark.parametrize(
    ("text", "expected"),
    [("\n:- f(X.", "syntax error"), ("\n:- not f(X).", "unsafe variable X"), ("\n:- _xclingo_f_atom(a).", "f(A)")],
)
def test_a_bad_extension_names_its_place(write, text, expected):
    message = refusal(f"--extension={write('e.lp', text)}", stdin="a.")
    assert message.startswith("e.lp:2") and expected in message


@pytest.mark.parametrize("name", ["size", "depth", "facts", "choices"])
def test_a_preference_can_be_copied_as_an_extension(write, name):
    answer = answer_of("a. b. {c}. :- not c. m :- a. q :- m. q :- a, b. q :- c.")
    copied = answer.explanations("q", extensions=write("copy.lp", encoding(name)))
    assert {(each, each.cost) for each in copied} == {
        (each, each.cost) for each in answer.explanations("q", prefer=name)
    }


def test_large_counts_are_exact():
    assert answer_of("n(1..40). r(1). r(Y) :- r(X), n(Y), X != Y.").count() == 40**38
    digits = document("--count", "--explain=s(15000)", stdin="s(0). s(I+1) :- s(I), I < 15000, K = 1..2.")
    count = digits["answers"][0]["count"]
    assert (len(count), int(count[-20:])) == (4516, pow(2, 15000, 10**20))


def test_a_proof_that_leaves_another_atom_without_one_is_not_counted():
    """The `#sum` is not convex. It cannot prove f(a,b), which therefore needs the label that f(a) would take."""
    program = """f(a,b) :- #sum{3,v:as(a); -2,w:f(a),f(a,b); 1,v:f(a,b); 0,u:f(a),f(a,b)} >= 0.
        f(a,b); as(a):f(a) :- f(a,b).
        {as(a); f(a); f(a,b):f(a,b)} > 0 :- f(a,b).
        {f(a,b):as(a),f(a,b)} >= 1.
        f(a,b); f(a); f(a).
        :- not as(a). :- not f(a). :- not f(a,b)."""
    answer = answer_of(program)
    assert [each["f(a)"].kind for each in answer.explanations("f(a)")] == ["choice"]
    assert answer.count("f(a)") == 1


@pytest.mark.parametrize("semantics", ["stable", "justified"])
def test_an_atom_of_two_disjuncts_can_go_with_either(semantics):
    """The disjunction can give p(1) and p(2), or p(2) and p(3). Only all three, or p(1) and p(3), it cannot."""
    answer = answer_of("p(1..2) : t ; p(2..3) : t.\nt. { p(1..3) }.\n:- X = 1..3, not p(X).", semantics=semantics)
    found = ["".join(str(x) for x in (1, 2, 3) if each[f"p({x})"].line == 1) for each in answer.explanations()]
    assert sorted(found) == ["", "1", "12", "2", "23", "3"]
    assert answer.count() == 6
