"""On seeded programs with variables, what hints and shown terms say is what clingo finds."""

import json
import re
from contextlib import suppress

import pytest
from clingo import Control
from judges.random_variables import variable_program
from judges.samples import sample, seeds
from judges.solver import answer_sets

from xexplain import Explainer, InputError
from xexplain._findings.patch import patched
from xexplain._program.rules import preview
from xexplain._questions.hints import checks
from xexplain._questions.hints.survey import Survey


def loaded(text):
    explainer = Explainer(logger=lambda *_: None)
    explainer.add(text)
    return explainer


@pytest.mark.parametrize("seed", seeds(30))
def test_a_rule_without_an_instance_can_be_dropped(seed):
    """Its body holds in no answer set, with the rule or without. This covers the hints of findings too.

    The answer sets are not compared, since even an idle rule changes how clingo grounds a recursive condition.
    """
    if found := sample(variable_program, seed):
        survey = Survey(preview(loaded(found.text)._session.program), first=True)
        for written in survey.statements:
            hints = [each.hint for each in checks.of_statement(survey, written)]
            with found.shown(hints):
                assert all(hint.text.endswith((".", "?")) for hint in hints)
                if any(hint.kind == "no_instance" and hint.form != "element" for hint in hints):
                    start, code = written.statement.start, written.statement.code
                    watch = f"\nfired :- {code.partition(':-')[2]} :- not fired."
                    without = found.text[:start] + found.text[start + len(code) :]
                    assert not answer_sets(found.text + watch, 1) and not answer_sets(without + watch, 1)


@pytest.mark.parametrize("seed", seeds(25))
def test_each_shown_term_has_a_step_with_true_premises(seed):
    """The body of each rule is also made the body of a `#show`."""
    if (found := sample(variable_program, seed)) and found.models:
        bodies = re.findall(r":- (.+)\.$", found.text, re.M)
        text = found.text + "".join(f"\n#show fired({number}) : {body}." for number, body in enumerate(bodies))
        answer = next(loaded(text).solve())
        terms = json.loads(answer.render("json"))["answers"][0].get("shown_terms", {"roots": [], "nodes": []})
        with found.shown(text):
            assert set(terms["roots"]) == set(answer.atoms) - set(answer.model)
            for node in [each for each in terms["nodes"] if each["kind"] == "show"]:
                assert text.split("\n")[node["line"] - 1].startswith(f"#show {node['atom']} :")
                assert set(node["premises"]) <= set(answer.model)


@pytest.mark.parametrize("seed", seeds(25))
def test_clingo_accepts_the_program_after_the_patches_of_any_hint(seed):
    """One variable is made a constant, where clingo accepts that."""
    if found := sample(variable_program, seed):
        places = list(re.finditer(r"\b[A-Z]\b", found.text))
        text = found.text
        for place in places[seed % max(len(places), 1) :][:1]:
            text = text[: place.start()] + place[0].lower() + text[place.end() :]
        with suppress(InputError):
            for hint in loaded(text).check():
                with found.shown(text, hint):
                    assert text.split("\n")[hint.line - 1][hint.column - 1].strip()
                    control = Control(logger=lambda *_: None)
                    control.add(patched(text, hint.patches))
                    control.ground([])
