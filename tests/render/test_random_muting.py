"""Marked values are planted in muted facts. No format for people has one, whatever is asked, unless it is unmuted."""

import re
from itertools import islice
from random import Random

import pytest
from judges.samples import seeds
from support import explainer_of

from xexplain._render.formats.notebook import display

MARKED = re.compile(r"(?<![0-9])77[0-9]{3}(?![0-9])|zebra")
"""Every muted value, and what the rules compute from one. None is an argument of a true atom that is not muted."""
FORMATS = ("text", "plain", "dot", "html", "xclingo")
FACTS = [
    "pay(1,{0}). pay(2,{1}). code(1,zebra).",
    "pay(1,{0}; 2,{1}).\ncode(1,zebra). base(9).",
    "pay(1,{0}..{0}). base(8). pay(2,\n  {1}).\ncode(1, zebra).",
    "#const wage={0}. pay(1,wage). pay(2,{1}+0).\n%!label coded\ncode(1,zebra).",
    "pay(1,{0}) :- who(1). pay(2,S) :- S = {1}. {{ code(1,zebra) }} = 1.",
]
MUTINGS = [
    ("%!mute {{pay(P,S)}}.\n%!mute {{code(_,_)}}.", []),
    ("%!mute {{pay(1,{0}; 2,{1})}}.\n%!mute {{code(1,zebra)}}.", []),
    ("%!mute {{pay(P,S)}} :- who(P), S >= {0}.\n%!mute code(P,C) : who(P).", []),
    ("", ["pay/2", "code(1,zebra)"]),
]
BODIES = [
    "pay(P,S), S > 500",
    "pay(P,S), S < 500",
    "pay(P,S), T = S+1, T > 9",
    "pay(P,S), base(B), S+B < 9",
    "pay(P,S), not banned(S)",
    "pay(P,S), not banned(S+1), not not pay(P,S)",
    "pay(P,S), good(S)",
    "pay(P,S), S > a",
    "pay(P,S), S/0 > 1",
    "code(P,C), C < 5",
    "code(P,C), C > 5",
    "code(P,C), C+1 > 5",
    "code(P,C), not banned(C)",
    "who(P), not code(1,zebra)",
    "who(P), not code(P,_)",
    "who(P), #sum { S : pay(P,S) } > 500",
    "who(P), #sum { S : pay(P,S) } < 500",
    "who(P), not #max { S,Q : pay(Q,S), who(Q) } < 500",
    "who(P), T = #sum { S : pay(P,S) }, T > 500",
    "who(P), T = #min { S : pay(P,S); 80000 : a(P) }, T < 500",
    "who(P), T = #max { S : pay(P,S) }, not banned(T)",
    "who(P), #count { S : pay(P,S), good(S) } > 0",
    "who(P), T = #min { C : code(P,C) }, T+1 > 5",
    "who(P), T = #max { C : code(P,C) }, T < 5",
    "code(P,C), #count { Q : who(Q) } < C",
    "who(P), #sum { 1 : pay(Q,S), not banned(S) } > 5",
    "who(P), 1 { pay(P,S) }",
    "pay(P,S), #count { Q : who(Q) } < S",
    "pay(P,S), #count { Q : who(Q), Q < S } > S",
    "pay(P,S), #sum { S : a(P); 1 : who(P) } > 0",
    "who(P), S > 500 : pay(P,S)",
    "who(P), good(S) : pay(P,S)",
    "who(P), not banned(S) : pay(P,S)",
]
EXTRAS = [
    "{ b(P) } S :- pay(P,S).",
    "b(P) :- wide(P,_). wide(P,S) :- pay(P,S), S < 9.",
    "b(P+S-S) :- who(P), pay(P,S).",
    "#external b(P) : pay(P,S).",
    "#show shown(P) : pay(P,S), S > 9.",
    "%!mute_body.\nb(P) :- who(P), pin(N), N > 5, not banned(N).\npin(77999).",
    "%!mute_body.\nb(P) :- who(P), pin(77999), #sum { N : pin(N) } < 5.\npin(77999).",
    "%!mute_body.\nb(P) :- who(P), pin(N), N < 77998.\npin(77999).",
    "%!mute_body.\n:- a(2), pin(N), not banned(N), N/0 > 1 : who(3).\npin(77999).",
    "b(1) :- a(1), not code(2,zebra).\n%!mute {code(2,zebra)}.",
]
# The cost of an answer is clingo's own, so each muted weight has another beside it.
COSTS = [
    "",
    ":~ a(P), pay(P,S). [S,P]\n:~ a(P). [10000,P,more]\n:~ who(1). [10000]",
    ":~ a(P), pay(P,S), not banned(S). [1,S]",
    "#minimize { T,P : a(P), pay(P,T); 10000,P,more : a(P); 10000 : who(1) }.",
    ":~ a(P), T = #sum { S : pay(P,S) }. [T,P]\n:~ a(P). [10000,P,more]\n:~ who(1). [10000]",
]
CLASHES = [
    ":- f(P). :- not f(1).",
    ":- {}.\n:- not g(1).",
    ":- pay(P,S), not good(S).",
    ":- pay(P,S), a(P), S > 5.",
    "2 {{ rate(S) : pay(P,S) }} :- who(P).",
    "%!mute_body.\n:- key(N), not banned(N), N > 77990.\nkey(77997).",
    "%!mute_body.\nsafe :- key(N), good(N).\nkey(77997). :- not safe.",
    "%!mute_body.\nrisk :- key(N), N > 77990.\nkey(77997). :- risk.",
    "S {{ a(1..2) }} :- pay(1,S).",
    "{{ on(1..3) }} 1.\n:- #sum {{ S,D : on(D), pay(1,S) }} < 80000.",
    ":- who(P), not good(S) : pay(P,S).",
]


def planted(random):
    """A program, the patterns to mute beside its own, and the rules that leave it without an answer set."""
    values = random.randint(77100, 77199), random.randint(77200, 77299)
    annotations, patterns = random.choice(MUTINGS)
    lines = ["who(1..2). base(3). good(4). banned(4).", "1 { a(P) : who(P) } 2.", random.choice(FACTS).format(*values)]
    for head in ("f", "g", "f"):
        lines += ['%!trace_rule {"case % applies", P}.'] * (random.random() < 0.15)
        lines.append(f"{head}(P) :- {random.choice(BODIES)}{'; a(P)' * random.randint(0, 1)}.")
    lines += ["h :- f(1), not g(2).", f":- {random.choice(BODIES)}; base(0).", random.choice(EXTRAS)]
    lines += [random.choice(COSTS), annotations.format(*values), "#show a/1. #show b/1. #show f/1. #show g/1."]
    lines += ["#show h/0. #show pay/2."]
    return "\n".join(lines), patterns, "\n" + random.choice(CLASHES).format(random.choice(BODIES))


def documents(seed, **options):
    """Each question's name with what it prints, in every format."""
    random = Random(seed)
    program, patterns, clash = planted(random)
    inputs = ["good/1", "base(0..9)", *["pay(1,77099..77199)", "code/2"] * ("pay(2,S)" not in program)]
    options |= {"mute": patterns, "inputs": inputs, "budget": 5}
    explainer, broken = explainer_of(program, "2", **options), explainer_of(program + clash, **options)
    answers = list(islice(explainer.solve(), 2))
    answer, goals = answers[0], ("f(1)", "g(2)", "h", "b(1)", "f(_)", "b(_)")
    results = [*islice(answer.explanations(), 2), answer.cost_items, answer.compare(answers[-1]), explainer.varies()]
    results += [answer.why_not(goal) for goal in (*goals, "not f(_)", "not h", "not b(_)", "wide(_,_)", "not pay(1,_)")]
    results += [answer.why(goal) for goal in (*goals[:4], "a(1)", "pay(1,_)")]
    results += [answer.why_allowed(pattern) for pattern in ("who(1)", "pay(_,_)", "a(_)")]
    lines = [number for number, line in enumerate(program.split("\n"), 1) if re.match(r"(?!pin)[a-z:{]|#[cem]", line)]
    results += [answer.rule(f"<string-1>:{number}") for number in lines[2:]]
    results += [
        explainer.profile(full=True),
        explainer.check(),
        explainer.how("g(1)").result(),
        explainer.reasons("f(1)").result(),
    ]
    edited = explainer.what_if("not pay(2,_), good(5)" if "pay(2,S)" not in program else "good(5)")
    results += [edited.effect(), broken.conflict(), *islice(broken.conflicts(), 2), *islice(broken.repairs(), 2)]
    results += [*islice(broken.conflicts(inputs=()), 2), *islice(broken.repairs(inputs=()), 2)]
    results += [explainer.available(each, ["a(1)"]) for each in ("a/1", "f/1", "pay/2")]
    results += [broken.available("a/1"), broken.why_not("f(1)"), broken.why_not("b(1)"), broken.why_not("not a(2)")]
    plans = [each.near(plan) for each in (explainer, edited) for plan in (answer, ["a(2)", "f(1)", "g(2)", "b(2)"])]
    results += [each.difference for each in plans if each]
    for result in filter(lambda each: each is not None, results):
        yield result, display(result)
        yield from ((result, result.render(format)) for format in FORMATS if format != "html")
        yield result, "\n".join(re.findall(r"data-kind=.*|<article.*", result.render("html")))
    for each in (explainer, edited, broken):
        yield from ((f"the {format} of a run", each.render(format)) for format in ("text", "html", "xclingo"))


@pytest.mark.parametrize("seed", seeds(12))
def test_no_format_for_people_has_a_muted_value(seed):
    program = "\n".join(map(str, planted(Random(seed))))
    for result, document in documents(seed, full=bool(seed % 2)):
        leaks = [document[max(each.start() - 150, 0) : each.end() + 50] for each in MARKED.finditer(document)]
        assert not leaks, f"{result!r}\n{leaks[0]}\n\n{program}"


@pytest.mark.parametrize("seed", seeds(2))
def test_the_author_sees_them(seed):
    told = {result: document for result, document in documents(seed, unmute=True) if isinstance(result, str)}
    explainer = explainer_of(planted(Random(seed))[0], mute="pay/2")
    assert "zebra" in told["the html of a run"]
    for format in ("text", "dot", "html"):
        assert MARKED.search(explainer.render(format, unmute=True, explain_all=True))
