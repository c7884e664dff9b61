"""What text and letters say about edits, read back from their words and held to brute force."""

import random
import re
from itertools import product

import pytest
from judges.edits import Table, minimal, random_case, subsets, with_costs
from judges.samples import seeds
from support import explainer_of

from xexplain._questions.edits import stretches, switching

SENTENCES = """
%!trace {n(a,X), "n is %", X}.
%!trace {m(X), "m is %", X}.
%!trace {p, "p is on"}.
%!trace {q, "q is on"}.
%!trace {r(1), "r is on"}.
%!trace {e, "e is on"}.
%!trace_not {p, "p is off"}.
%!trace_not {q, "q is off"}.
%!trace_not {r(1), "r is off"}.
%!trace_not {e, "e is off"}.
"""
PHRASE = re.compile(r"\b([nmpqre]) is (on|off|at least \d+|at most \d+|between \d+ and \d+|\d+)")
LIMITS = [
    [],
    [(stretches, "FEW_COMBINATIONS", 0)],
    [(switching, "MOST_SUMMED", 0), (switching, "SMALL_SUM", -1)],
    [(stretches, "MOST_COMBINATIONS", 3)],
]


@pytest.mark.parametrize("seed", seeds(16))
def test_sentences_against_brute_force(seed, monkeypatch):
    for limit in LIMITS[seed // 2 % len(LIMITS)]:
        monkeypatch.setattr(*limit)
    case = random_case(seed, numbers=seed % 3 == 0)
    case = with_costs(case, seed) if seed % 2 else case
    print(case.text(), case.goal, [each.pattern for each in case.inputs])
    table = Table(case, optimal=True)
    explainer = explainer_of(
        case.text() + SENTENCES, inputs=[each.pattern for each in case.inputs], budget=0, ways=0, full=True
    )
    for goal in (case.goal, (("g", not case.goal[0][1]),), (("a", True),)):
        how = explainer.how(", ".join("not " * (not true) + atom for atom, true in goal))
        assert how.complete or stretches.MOST_COMBINATIONS == 3
        for format in ("text", "plain"):
            check_how(how.render(format).lower(), table, goal)
    for format in ("text", "plain"):
        check_reasons(explainer.reasons("g").render(format).lower(), table)
    check_listings(explainer, table)
    check_what_if(case, table, seed)


def demands(line, table):
    """For each input that a line names, its place and the values that the words allow."""
    found = {}
    for name, words in PHRASE.findall(line):
        (place,) = [at for at, each in enumerate(table.inputs) if each.form[0] == name]
        ends = list(map(int, re.findall(r"\d+", words))) or [words == "on"] * 2
        low, high = -99 if "most" in words else ends[0], 99 if "least" in words else ends[-1]
        found[place] = {value for value in table.inputs[place].values if low <= value <= high}
        assert found[place]
    return found


def ways_told(text, table):
    """Lines before "one of" hold in every way. Those after it are alternatives."""
    common, *rest = re.split(r"one of(?: these)?(?: would do)?:", text)
    options = [demands(each, table) for each in re.split(r"\n|, or ", rest[0])] if rest else []
    return [{**demands(common, table), **each} for each in list(filter(None, options)) or [{}]]


def rows_of(way, table):
    return set(product(*[way.get(place, [now]) for place, now in enumerate(table.now)]))


def check_how(text, table, goal):
    print(text)
    working = {row for row in table.models if table.meets(row, goal)}
    if "needs no edit" in text or "nothing has to change" in text:
        assert table.now in working
    elif "no edit of the inputs" in text or "no change would be enough" in text:
        assert not working
    else:
        ways = ways_told(text, table)
        told = set().union(*[rows_of(way, table) for way in ways])
        assert told <= working and table.now not in working
        assert set(map(table.edited, told)) == table.ways(goal)
        if "can be reached with" in text or "there may be other ways" in text:
            return
        assert re.search("needs|needed|any one", text)
        if "other numbers may do" in text:
            working = {row for row in working if table.edited(row) in table.ways(goal)}
        for row in working:
            assert any(all(row[place] in values for place, values in way.items()) for way in ways)


def check_reasons(text, table):
    print(text)
    expected = table.reasons((("g", False),))
    if "has no reason" in text or "nothing is enough" in text:
        assert not expected
    elif "however the inputs" in text or "whatever the circumstances" in text:
        assert expected == {frozenset()}
    elif "cannot all be met" in text:
        assert not table.models[table.now]
    else:
        text = re.split("no part was played|none of these played|this played no", text)[0]
        lines = text.splitlines() if re.search("each enough|any one", text) else [text]
        sets = [frozenset(table.inputs[place] for place in demands(each, table)) for each in lines]
        assert set(filter(None, sets)) == expected


def check_listings(explainer, table):
    def inputs(text):
        return frozenset(each for each in table.inputs if re.search(rf"\b{each.form[0]} is ", text))

    solvable = {table.edited(row) for row, models in table.models.items() if models}
    conflicts = list(map(str, explainer.conflicts()))
    assert set(map(inputs, conflicts)) == minimal(
        {kept for kept in subsets(table.inputs) if not any(map(kept.isdisjoint, solvable))}
    )
    assert any("No edit" in each for each in conflicts) == (not solvable)
    repairs = list(map(str, explainer.repairs()))
    assert set(map(inputs, repairs)) == minimal(solvable)
    for text in repairs:
        flips = {table.inputs.index(each): {not each.now} for each in inputs(text)}
        (row,) = rows_of(flips | demands(text.partition("This would do")[2], table), table)
        assert table.models[row]


def check_what_if(case, table, seed):
    row = random.Random(seed).choice(sorted(table.models))
    edits = []
    for each, value in zip(table.inputs, row):
        if value != each.now:
            edits += [f"not {each.atom}"] * (each.now is not False) + [each.form.format(value)] * (value is not False)
    explainer = explainer_of(case.text(), full=True)
    old = next(explainer.solve(), None)
    edited = explainer.what_if(edits)
    text, letter = (edited.effect().render(format) for format in ("text", "plain"))
    new = next(edited.solve(), None)
    assert (new is None) == (not table.models[row])
    if old and new:
        before, after = ({str(atom) for atom in each.atoms} for each in (old, new))
        assert after in table.models[row]
        assert after == before or before not in table.models[row]
        named = {each.removeprefix("not ") for each in edits}
        assert set(re.findall(r"now: (\S+)", text)) == after - before - named
        assert set(re.findall(r"no longer: (\S+)", text)) == before - after - named
        assert ("the same" in text) == ("the same" in letter) == (before == after and old.cost == new.cost)
