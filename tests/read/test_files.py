"""Files as people save them give the clean file's result, with the right lines."""

import re

import pytest
from support import document, refusal

FILES = {
    "main.lp": '% café\n#include "part.lp".\n\n%!trace_rule {"so q"}.\nq :- p("é").\nq :- r. {r}.\n',
    "part.lp": '% café\n\np("é").\n',
    "extension.lp": "% café\n:- f(r).\n#minimize { 1,A : f(A) }.\n",
    "model.lp": '% café\np("é").\nq. r.\n',
}
ARGUMENTS = ["main.lp", "--extension=extension.lp", "--feed-model=model.lp", "--explain=q", "-x0"]
SAVED = {
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16-be": lambda text: text.encode("utf-16-be"),
    "latin-1 comment": lambda text: text.encode().replace("café".encode(), "café".encode("latin-1")),
    "tabs": lambda text: text.replace(" :- ", "\t:-\t").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
}


@pytest.mark.parametrize("form", SAVED)
def test_every_kind_of_file(write, form):
    for name, text in FILES.items():
        write(name, text)
    clean = document(*ARGUMENTS)
    assert [(n["file"], n["line"]) for n in clean["answers"][0]["explanations"][0]["nodes"]] == [
        ("part.lp", 3),
        ("main.lp", 5),
    ]
    for name, text in FILES.items():
        write(name, SAVED[form](text))
    assert document(*ARGUMENTS) == clean


def test_spaces_and_accents_in_paths(write):
    write("mes données/à part.lp", "p.")
    found = document(write("mes données/é.lp", '#include "à part.lp".\nq :- p.'), "--explain=q")
    assert [node["label"] for node in found["answers"][0]["explanations"][0]["nodes"]] == [
        "mes données/à part.lp:1",
        "mes données/é.lp:2",
    ]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('a.\np("café").'.encode("latin-1"), "not UTF-8"),
        ("a.\np(“x”).", "curly quote"),
        ("a.\np\u00a0:- a.", "no-break space"),
        (b"a.\np\0.", "NUL"),
    ],
)
@pytest.mark.parametrize("option", ["", "--extension=", "--feed-model="])
def test_what_is_ambiguous_names_the_cause_and_the_line(write, content, cause, option):
    message = refusal(option + write("bad.lp", content), stdin="a.")
    assert re.match(r"bad.lp:2(:\d+)?: error:", message) and cause in message
