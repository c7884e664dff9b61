"""Letters in other languages: the joining words, the formats, and a program's own catalogue."""

import ast
import pickle
import re
from io import BytesIO

import pytest
from babel.messages.extract import extract
from support import ROOT, answer_of, explainer_of, run

from xexplain import InputError
from xexplain._read import catalogues

RENT = """rent(123456). moved(20260131).
%!trace_not {ok, "you are refused"}.
ok :- rent(R), R <= 87000, moved(D), D < 20240101.
%!trace {rent(R), "your rent is % for % days", @money(R,"EUR"), @number(1000)}.
%!trace {moved(D), "you moved on %", @date(D)}.
"""
GERMAN = """msgid ""
msgstr "Language: de\\n"

msgid "you are refused"
msgstr "wir müssen ablehnen"

msgid "your rent is % for % days"
msgstr "für %2 Tage zahlen Sie %1"

msgid "you moved on %"
msgstr "Sie sind am % "
"eingezogen"
"""
LETTER = """Wir müssen ablehnen.

All dies steht dem entgegen, und jeder Punkt müsste sich ändern:

1. Für 1.000 Tage zahlen Sie 1.234,56\xa0€, zulässig sind aber höchstens 870,00\xa0€.
2. Sie sind am 31. Januar 2026 eingezogen, das Datum muss aber vor dem 1. Januar 2024 liegen."""


def saved(tmp_path, text, encoding="utf-8"):
    (path := tmp_path / "de.po").write_bytes(text.encode(encoding))
    return path


def test_a_catalogue_translates_the_sentences_wherever_the_language_is_given(tmp_path):
    path = saved(tmp_path, GERMAN)
    finding = answer_of(RENT).why_not("ok", language=path)
    assert str(finding.letter()) == str(answer_of(RENT, language=path).why_not("ok").letter()) == LETTER
    assert run("--why-not=ok", "--format=plain", f"--language={path}", stdin=RENT).stdout == LETTER + "\n"
    assert pickle.loads(pickle.dumps(finding)).letter().outcome == "Wir müssen ablehnen."
    assert "Wir müssen ablehnen." in finding.render("html")


@pytest.mark.parametrize(
    ("language", "expected"),
    [
        ("en", "Your rent is €1,234.56 for 1,000 days, but at most €870.00 is allowed."),
        ("en-GB", "You moved on 31 January 2026, but"),
        ("es", "31 de enero de 2026, pero la fecha debe ser anterior al 1 de enero de 2024."),
    ],
)
def test_a_code_sets_the_joining_words_and_the_formats(language, expected):
    assert expected in answer_of(RENT, language=language).render("plain", why_not="ok")


def test_a_way_has_its_amounts_in_the_format_of_its_sentence():
    ways = explainer_of(RENT.replace("20260131", "20200101")).how("ok", inputs="rent(86990..87010)", language="de")
    assert "höchstens 870,00\xa0€ for 1.000 days (derzeit 1.234,56\xa0€)" in str(ways.letter())


def test_a_program_s_own_function_comes_first():
    script = '#script (python)\nimport clingo\ndef date(day): return clingo.String(f"day {day}")\n#end.\n'
    assert "day 20260131, but it must be below day 20240101." in answer_of(script + RENT).render("plain", why_not="ok")


def test_what_is_not_translated_or_cannot_be_formatted_is_told_to_the_author(tmp_path):
    messages, path = [], saved(tmp_path, GERMAN.replace('msgid "you are', '#, fuzzy\nmsgid "you are'))
    answer = answer_of(
        RENT.replace("20260131", "20261399"), "--warn=all", language=path, logger=lambda _, x: messages.append(x)
    )
    letter = str(answer.why_not("ok").letter())
    assert letter.startswith("You are refused.") and "am 20261399 eingezogen" in letter
    assert 'no translation of "you are refused"' in str(messages) and "does not fit @date" in str(messages)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (GERMAN, "utf-8-sig"),
        (GERMAN, "utf-16"),
        (GERMAN.replace("\n", " \r\n").replace("msgstr ", "msgstr\t"), "utf-8"),
    ],
)
def test_a_catalogue_that_is_saved_otherwise_gives_the_same(tmp_path, text, encoding):
    assert str(answer_of(RENT, language=saved(tmp_path, text, encoding)).why_not("ok").letter()) == LETTER


@pytest.mark.parametrize(
    ("text", "encoding", "line", "cause"),
    [
        (GERMAN, "latin-1", 5, "not UTF-8"),
        (GERMAN.replace('ablehnen"', "ablehnen"), "utf-8", 5, "straight double quotes"),
        (GERMAN.replace('msgstr "wir müssen ablehnen"', ""), "utf-8", 4, "missing msgstr"),
        (GERMAN.replace("am % ", "am "), "utf-8", 10, "has 1 `%`"),
        (GERMAN.replace("%2", "%3"), "utf-8", 7, "has 2 `%`"),
        (GERMAN + 'msgid "you are refused"\nmsgstr "nein"', "utf-8", 13, "another translation"),
        (GERMAN + 'msgid "at least {0}"\nmsgstr "ab {1}"', "utf-8", 13, "the same places"),
        (GERMAN.replace("Language: de", "Language: zz"), "utf-8", None, "unknown language"),
        ("", "utf-8", None, "does not name its language"),
    ],
)
def test_a_bad_catalogue_is_refused_with_its_place(tmp_path, text, encoding, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        explainer_of(RENT, language=saved(tmp_path, text, encoding))
    assert (caught.value.file, caught.value.line) == (str(tmp_path / "de.po"), line)


def test_pybabel_collects_the_sentences():
    found = extract(catalogues.extract, BytesIO((RENT + '% %!trace {a, "no"}.').encode()))
    assert [each[:2] for each in found] == [
        (2, "you are refused"),
        (4, "your rent is % for % days"),
        (5, "you moved on %"),
    ]
    assert 'xexplain = "xexplain._read.catalogues:extract"' in (ROOT / "pyproject.toml").read_text()


def test_the_shipped_catalogues_have_the_words_that_letters_use():
    german, spanish = (catalogues.language_named(code, {}).messages for code in ("de", "es"))
    trees = {path.stem: ast.parse(path.read_text()) for path in (ROOT / "xexplain" / "_render").rglob("*.py")}
    texts = {name: {x.value for x in ast.walk(tree) if isinstance(x, ast.Constant)} for name, tree in trees.items()}
    assert german.keys() == spanish.keys() <= set().union(*texts.values())
    for name in ("grounds", "refusals", "circumstances", "edit_letters", "plain", "letter"):
        words = texts[name] - {x.value.value for x in ast.walk(trees[name]) if isinstance(x, ast.Expr) and _text(x)}
        assert {x for x in words if isinstance(x, str) and re.match(r"([A-Z]\w*|\{0\},?) ", x)} <= german.keys()


def _text(statement):
    return isinstance(statement.value, ast.Constant)


def test_a_supposed_outcome_and_a_shortage_are_told_in_the_language():
    page = explainer_of(RENT, language="de").what_if("not rent(123456), rent(500)").render("html")
    assert "Dies ist nicht das tatsächliche Ergebnis." in page and " instead of " not in page.partition("<script")[0]
    short = explainer_of("1 { at(X,1..2) } 1 :- X = 1..3. :- Y = 1..2, 2 { at(_,Y) }.", language="de").conflict()
    assert "Der Bedarf beträgt 3, und mehr als 2 ist nicht verfügbar." in str(short.letter())


@pytest.mark.parametrize(("language", "expected"), [("en", "No longer: tea is served."), ("de", "Der Plan muss")])
def test_a_plan_s_letter_names_its_changes(language, expected):
    program = '{ a; b }. :- a, c. c.\n%!trace {a, "tea is served"}.'
    letter = str(explainer_of(program, language=language).near(["a", "b"]).difference.letter())
    assert expected in letter and "tea is served" in letter
