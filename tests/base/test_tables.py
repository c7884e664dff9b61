"""Records, and the one table of options."""

import pytest
from support import run

from xexplain._api.keywords import ExplainerOptions, QuestionOptions, Questions
from xexplain._base.options import OPTIONS, Options
from xexplain._base.records import NamedTuple
from xexplain._questions.table import IN_DOCUMENT


def test_a_default_before_a_plain_field_is_refused():
    with pytest.raises(TypeError, match="without a default"):

        class Wrong(NamedTuple):
            first: int = 1
            second: int


def test_the_types_of_the_keywords_follow_the_table():
    assert set(OPTIONS) <= set(Options._fields)
    elsewhere = {"count", "why_not"} | (IN_DOCUMENT.keys() & OPTIONS.keys())  # parameters of `render`, and options
    assert {*Questions.__annotations__, *elsewhere} == set(IN_DOCUMENT)
    assert set(ExplainerOptions.__annotations__) == set(OPTIONS)
    assert set(QuestionOptions.__annotations__) == {name for name, row in OPTIONS.items() if row.per_question}


def test_the_help_has_every_option_and_question():
    text = run("--help=2").stdout
    assert all(f"--{row.usage}" in text.split() for row in OPTIONS.values() if row.usage)
    assert all(f"--{name.replace('_', '-')}" in text for name in IN_DOCUMENT)
