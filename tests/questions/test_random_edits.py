"""Ways, reasons, conflicts over inputs and what-if against brute force, on seeded random programs."""

from itertools import product

import pytest
from judges.edits import Table, hitting_sets, random_case, with_costs
from judges.samples import seeds
from support import explainer_of

from xexplain._questions.edits import numbers, reach, scan, switching

# The ranges are small. So some seeds get limits that send them down the paths of wide ranges and large sums.
LIMITS = [
    [],
    [(reach, "SAMPLES", 1), (numbers, "PROBES", 2), (scan, "FIRST_BATCH", 2)],
    [(switching, "MOST_SUMMED", 0), (switching, "SMALL_SUM", -1)],
]


@pytest.mark.parametrize("seed", seeds(36))
def test_against_brute_force(seed, monkeypatch):
    for limit in LIMITS[seed % len(LIMITS)]:
        monkeypatch.setattr(*limit)
    case = random_case(seed)
    print(case.text(), case.goal, [each.pattern for each in case.inputs])
    table = Table(case)
    explainer = explainer_of(case.text(), "0", inputs=[each.pattern for each in case.inputs], budget=0)
    for goal in (case.goal, ((case.goal[0][0], not case.goal[0][1]),)):
        check_ways(explainer, table, goal)
    check_reasons(explainer, table)
    conflicts = {frozenset(member.rule for member in each) for each in explainer.conflicts()}
    repairs = {frozenset(member.rule for member in each) for each in explainer.repairs()}
    assert (conflicts, repairs) == (literals(table.reasons(())), literals(table.ways(())))


@pytest.mark.parametrize("seed", seeds(12))
def test_a_bound_on_the_cost_holds_for_the_edited_program(seed):
    case = with_costs(random_case(seed), seed)
    mode = f"{['opt', 'enum'][seed % 2]},{seed // 2 % 4}" + ",1" * (seed % 3 == 0)
    print(case.text(), case.goal, [each.pattern for each in case.inputs], mode)
    table, inputs = Table(case, True, mode), [each.pattern for each in case.inputs]
    explainer = explainer_of(case.text(), f"--opt-mode={mode}", inputs=inputs, budget=0)
    found = explainer.how(", ".join("not " * (not true) + atom for atom, true in case.goal))
    rows = [row_of(way, table) for way in found]
    assert found.complete and set(map(table.edited, rows)) == table.ways(case.goal)
    assert all(table.meets(each, case.goal) for way, row in zip(found, rows) for each in rows_told(way, row, table))
    assert set(map(frozenset, explainer.reasons("g"))) == literals(table.reasons((("g", False),)))


def literals(sets):
    return {frozenset(each.literal for each in inputs) for inputs in sets}


def check_ways(explainer, table, goal):
    found = explainer.how(", ".join("not " * (not true) + atom for atom, true in goal))
    ways = list(found)
    rows = [row_of(way, table) for way in ways]
    assert found.complete and all(way.minimal for way in ways)
    assert len(rows) == len(set(rows)) and set(map(table.edited, rows)) == table.ways(goal)
    assert list(map(len, ways)) == sorted(map(len, ways))
    assert all(table.meets(row, goal) for row in rows)
    for inputs in table.ways(goal):
        own = [(way, row) for way, row in zip(ways, rows) if table.edited(row) == inputs]
        working = {row for row in table.models if table.edited(row) == inputs and table.meets(row, goal)}
        assert {each for way, row in own for each in rows_told(way, row, table)} == working
        for edit in filter(lambda edit: edit.number, own[0][0]):
            check_nearest(edit, own[0][1], table, goal)
    for way, row in zip(ways[:1], rows):
        edited = explainer.what_if(way)
        assert {frozenset(map(str, answer.atoms)) for answer in edited.solve()} == set(table.models[row])


def row_of(way, table):
    values = {each.before.atom: each.number.value if each.number else each.kind == "add" for each in way}
    return tuple(values.get(each.atom, each.now) for each in table.inputs)


def rows_told(way, row, table):
    """Every combination of the values that the way's numbers are said to allow."""
    numbers = {each.before.atom: each.number for each in way if each.number}
    ends = {atom: sorted([n.value, n.value if n.until is None else n.until]) for atom, n in numbers.items()}
    spans = {atom: range(low, high + 1) for atom, (low, high) in ends.items()}
    return product(*[spans.get(each.atom, [value]) for each, value in zip(table.inputs, row)])


def check_nearest(edit, row, table, goal):
    """It is the nearest value that works."""
    (place,) = [at for at, each in enumerate(table.inputs) if each.atom == edit.before.atom]
    number, values = edit.number, table.inputs[place].values
    working = {value for value in values if table.meets((*row[:place], value, *row[place + 1 :]), goal)}
    assert number.nearest and abs(number.value - number.now) == min(abs(value - number.now) for value in working)


def check_reasons(explainer, table):
    found, expected = explainer.reasons("g"), table.reasons((("g", False),))
    sets = [frozenset(each) for each in found]
    assert found.complete and len(sets) == len(expected) and set(sets) == literals(expected)
    assert set(found.irrelevant) == {each.atom for each in set(table.inputs).difference(*expected)}
    ways = [frozenset(str(edit.before) for edit in way) for way in explainer.how("not g")]
    assert hitting_sets(ways) == set(sets) and hitting_sets(sets) == set(ways)
