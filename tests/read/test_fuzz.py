"""Our own parsers on mangled input. XEXPLAIN_SEEDS=100 makes this a long run."""

import re
from contextlib import suppress
from random import Random

import clingo
import pytest
from clingo import ast
from judges.samples import seeds
from support import answer_of, explainer_of

from xexplain import InputError, NoExplanation
from xexplain._questions.audit.fed import parse_models
from xexplain._read import lexer
from xexplain._read.source import Part, Source

PIECES = [
    *".,;:()\"\\%*!{}|_-+/ \n\t#&@[]=<'é",
    "..",
    ":-",
    "%*",
    "*%",
    "%!",
    '\\"',
    "not ",
    "X",
    "a",
    "0",
    "007",
    "1",
    "#sup",
]
PIECES += ["99999999999", "0x1F", "#show ", "#const ", "#script", "#end.", "\x1b", "\r", "“", "/0", "\\0"]
STATEMENTS = [
    'p("a.b % c").',
    'p("\\\\").',
    'p("\\"*%").',
    "p(1..2).",
    "q(1;2).",
    "-r(a, f(-1)).",
    "s :- p(_).",
    "t(0).u.",
]
STATEMENTS += [
    "% p(9).\n",
    "%* p(8). %* p(7). *% *%",
    "%* % *%\n*%",
    "v((1,),()).",
    ":~ s. [1@2]",
    "w . ",
    "x(-0,--1).",
    "{y}.",
]
ANNOTATIONS = [
    '%!trace {p(X),"% %",X,X+1} :- X > 0.',
    '%!trace_rule {"%",X}.',
    "%!show_trace p(X) : X > 1.",
    "%!label a",
]
ANNOTATIONS += [
    '%!trace {"%",X} p(X) : q(X).',
    "%!mute {p(_)}.",
    "%!mute_body {} :- q(X).",
    '%!trace_not {r(X),"%",X}.',
]


def mangled(random, text):
    for _ in range(random.choice([0, 1, 1, 2, 3])):
        at = random.randint(0, len(text))
        text = text[:at] + random.choice(["", *PIECES]) + text[at + random.choice([0, 0, 1, 2]) :]
    return re.sub(r"(\d{3}|0x\w\w)\w*", r"\1", text) if ".." in text else text  # no interval of millions


def clingos_statements(text):
    """Where each statement starts, or None if clingo rejects the text."""
    nodes = []
    try:
        ast.parse_string(text, nodes.append, logger=lambda *_: None)
    except RuntimeError:
        return None
    return {(n.location.begin.line, n.location.begin.column) for n in nodes[1:] if n.ast_type != ast.ASTType.Comment}


@pytest.mark.parametrize("seed", seeds(4))
def test_the_lexer_agrees_with_clingos_parser(seed):
    random, compared = Random(seed), 0
    for _ in range(400):
        text = mangled(random, random.choice(["", " ", "\n"]).join(random.choices(STATEMENTS, k=4)))
        if not text.isascii() or "\r" in text or "#script" in text or (expected := clingos_statements(text)) is None:
            continue
        try:
            source = Source("a", text, Part(), Part())
        except InputError as error:
            assert "%!" in error.message, text
            continue
        starts = [start for start, _, _ in lexer.statements(source.code)]
        assert {(source.line(at), source.column(at, source.line(at))) for at in starts} == expected, text
        with suppress(InputError):
            for answer in explainer_of(text, "--opt-mode=ignore").solve():
                assert set(answer.explain(explain_all=True).roots) == set(answer.model), text
                compared += 1
    assert compared > 50


def test_long_runs_of_facts_keep_their_places():
    random = Random(1)
    atoms = [
        random.choice([f"p({n})", f"p({n // 7},a)", f"p({n}..{n})", f'p("{n}.")'][: 2 + 2 * (n % 400 == 0)])
        for n in range(6000)
    ]
    answer = answer_of("".join(f"{atom}.\n" for atom in atoms))
    first = {}
    for line, atom in enumerate(atoms, 1):
        first.setdefault(atom if ".." not in atom else atom.partition("..")[0] + ")", line)
    assert {node.atom: node.line for node in answer.explain()} == first


@pytest.mark.parametrize("seed", seeds(2))
def test_an_annotation_is_used_or_refused(seed):
    random, used = Random(seed), 0
    for _ in range(300):
        text = f"q(1..2).\n{mangled(random, random.choice(ANNOTATIONS))}\np(X) :- q(X), not r(X)."
        try:
            used += bool(explainer_of(text).render("text"))
        except InputError as error:
            assert error.line, text
    assert used > 50


@pytest.mark.parametrize("seed", seeds(2))
def test_a_pattern_is_used_or_refused(seed):
    random, answer, used = Random(seed), answer_of('p(1..2,"a"). -q(f(1)). r(X) :- p(X,_).'), 0
    for _ in range(300):
        pattern = mangled(random, random.choice(['p(X,"a")', "-q(f(_))", "p/2", "r(1+1)", "r(3)", "p(X+1,_)"]))
        with suppress(InputError, NoExplanation):
            used += bool(str(answer.why_not(pattern)))
            assert set(answer.explain(pattern).roots) <= set(answer.model)
    assert used > 50


@pytest.mark.parametrize("seed", seeds(2))
def test_a_fed_model_is_read_or_refused(seed):
    random, read = Random(seed), 0
    forms = [
        'p(1) -q("a b")',
        'p(1..2). q("a.").',
        "Answer: 1\np(1) r\nSATISFIABLE",
        '{"Call": [{"Witnesses": [{"Value": ["p(1)"]}]}]}',
    ]
    for _ in range(1000):
        with suppress(InputError):
            models = parse_models(mangled(random, random.choice(forms)), "m")
            assert all(isinstance(symbol, clingo.Symbol) for model in models for symbol in model)
            read += 1
    assert read > 100
