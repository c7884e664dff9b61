"""Constants as inputs, as edits and in fixes, against brute force on seeded random programs."""

import random
import re
from itertools import product

import pytest
from judges.edits import Case, Input, Table, random_case, with_costs
from judges.samples import seeds
from judges.solver import answer_sets
from support import explainer_of
from test_random_edits import check_reasons, check_ways, literals

from xexplain._questions.edits import reach, scan, stretches, trial
from xexplain._questions.fix import question

LIMITS = [[], [(reach, "SAMPLES", 1), (scan, "LARGEST_BATCH", 3)], [(trial, "LARGE", 0), (scan, "KEPT_SECONDS", 0)]]
USES = ["h > {k}", "h \\ 2 = 0", "h = {k}", "d < 2*{k}", "w({k})", "not w(2)", "v(X), X > {k}", "n(_,h)", "t(h+1)"]
FACTS = "w(1..h). v(h). t({k}..5). #const d=2*h-1."


class Constant(Input):
    def text(self, value):
        return f"#const h={value}."


class WithConstant(Case):
    """The constant comes first. A fact that is written with it can be edited only while it stays as it was."""

    def text(self, values=None):
        row = dict(zip([each.form for each in self.inputs], values or [each.now for each in self.inputs]))
        h, now = row["h={}"], self.inputs[0].now
        rules = self.rules
        if "w(2)" in row and row["w(2)"] != (now >= 2) and (h >= 2) == (now >= 2):
            rules = rules.replace("w(1..h).", "w(1;3..h)." if h >= 2 else "w(1..h). w(2).")
        if row.get("v({})", now) != now == h:
            rules = rules.replace("v(h).", f"v({row['v({})']}).")
        own = [each.text(row[each.form]) for each in self.inputs if each.form not in ("w(2)", "v({})")]
        return " ".join(own) + "\n" + rules


def case_of(seed):
    rng, case = random.Random(seed), random_case(seed)
    case = with_costs(case, seed) if seed % 4 == 3 else case
    now, low = rng.randint(0, 4), rng.randint(0, 2)
    values = range(low, low + rng.randint(2, 4))
    constant = Constant(f"h={low}..{values[-1]}", now, tuple({*values, now}), "h={}")
    moved = [Input("w(2)", now >= 2, (False, True), "w(2)"), Input("v(2..3)", now, tuple({2, 3, now}), "v({})")]
    inputs = [constant, *rng.sample([*case.inputs, *moved], rng.randint(0, 2))]
    fixed = [each.text(each.now) for each in case.inputs if each not in inputs]

    def use():
        return rng.choice(USES).format(k=rng.randint(1, 4))

    rules = re.sub(":- ", lambda _: f":- {use()}; " if rng.random() < 0.5 else ":- ", case.rules, count=4)
    rules += f"g :- {use()}; {use()}. " + f":- {use()}; not {rng.choice('pab')}. " * (rng.random() < 0.6)
    facts = FACTS.format(k=rng.randint(1, 4))
    return WithConstant(" ".join([rules, facts, *fixed, "any :- a, b, c."]), tuple(inputs), case.goal)


def explainer_for(case, seed, **options):
    """The constant has its value from a `#const`, from one that overrides, or from `-c`."""
    now = case.inputs[0].now
    stated = [f"#const h={now}.", f"#const h=9. #const h={now}. [override]", "#const h=9.", ""][seed // 4 % 4]
    text = case.text().replace(f"#const h={now}.", stated)
    return explainer_of(text, "0", *["-c", f"h={now}"] * (seed // 4 % 4 > 1), budget=0, **options)


@pytest.mark.parametrize("seed", seeds(16))
def test_ways_reasons_and_repairs(seed, monkeypatch):
    for limit in LIMITS[seed % len(LIMITS)]:
        monkeypatch.setattr(*limit)
    case = case_of(seed)
    print(case.text(), case.goal, [each.pattern for each in case.inputs])
    table = Table(case, optimal=seed % 4 == 3)
    explainer = explainer_for(case, seed, inputs=[each.pattern for each in case.inputs], ways=0, full=True)
    for goal in (case.goal, (("g", not case.goal[0][1]),)):
        if seed % 4 != 3:
            check_ways(explainer, table, goal)
        check_words(explainer, table, goal)
    check_reasons(explainer, table)
    conflicts = {frozenset(member.rule for member in each) for each in explainer.conflicts()}
    repairs = list(explainer.repairs())
    assert conflicts == literals(table.reasons(()))
    assert {frozenset(member.rule for member in each) for each in repairs} == literals(table.ways(()))
    for each in [each for each in repairs if [member.rule for member in each] == [case.inputs[0].atom]]:
        working = [h for h in case.inputs[0].values if table.models[(h, *table.now[1:])]]
        value = int(re.search(r"This would do: h=(\d+)", str(each))[1])
        assert value in working and abs(value - table.now[0]) == min(abs(h - table.now[0]) for h in working)
        assert "Not every" not in str(each)
    monkeypatch.setattr(stretches, "MOST_COMBINATIONS", 0)
    check_words(explainer, table, case.goal)


def check_words(explainer, table, goal):
    """Each value that the text allows works, with the way's other edits."""
    found = explainer.how(", ".join("not " * (not true) + atom for atom, true in goal))
    assert {frozenset(each.before.atom for each in way) for way in found} == {
        frozenset(each.atom for each in way) for way in table.ways(goal)
    }
    for way in found.result():
        text = str(found.result()._having([way], False))
        row = {each.before.atom: [each.number.value if each.number else each.kind == "add"] for each in way}
        for words in re.findall(r"set h to (.*) \(now", text):
            ends = list(map(int, re.findall(r"\d+", words)))
            low, high = -9 if "most" in words else ends[0], 99 if "least" in words else ends[-1]
            row[table.inputs[0].atom] = [h for h in table.inputs[0].values if low <= h <= high]
        assert ("set h to" in text) == (table.inputs[0].atom in row)
        assert all(table.meets(each, goal) for each in product(*[row.get(x.atom, [x.now]) for x in table.inputs]))


@pytest.mark.parametrize("seed", seeds(8))
def test_versions(seed):
    case = case_of(seed)
    old, new = random.Random(seed).choice(
        [("w(1..h).", "w(1..h). "), ("2*h-1", "h*h"), ("t(", "t(h;"), ("h >", "h >=")]
    )
    other = case._replace(rules=case.rules.replace(old, new))
    here, there = (Table(each) for each in (case, other))
    shown = ["a", "b", "c", "g"]
    seen = [{row: {each & set(shown) for each in models} for row, models in x.models.items()} for x in (here, there)]
    apart = [row for row in here.models if seen[0][row] != seen[1][row]]
    explainers = [explainer_for(each, 4 * (seed % 4)) for each in (case, other)]
    options = {"inputs": [each.pattern for each in case.inputs], "on": shown}
    found = explainers[0].against(explainers[1], **options)
    assert found.same == (not apart)
    if apart:
        values = {each.before.atom: each.number.value if each.number else each.kind == "add" for each in found.edits}
        assert tuple(values.get(each.atom, each.now) for each in case.inputs) in apart
        assert len(values) == min(len(here.edited(row)) for row in apart)


@pytest.mark.parametrize("seed", seeds(10))
def test_what_a_fix_says_of_other_values(seed, monkeypatch):
    monkeypatch.setattr(question, "candidates", lambda *_: ())
    rng = random.Random(seed)
    now = rng.randint(1, 9)
    working = {h for h in range(50) if (h != now and rng.random() < rng.choice([0.1, 0.5])) or h > now + 2 + seed % 9}
    program = f"#const h={now}. slot(1..h). " + "".join(f"good({h}). " for h in working) + ":- not good(h)."
    (fix,) = explainer_of(program, budget=0).fix()
    value = int(fix.constants["h"])
    assert answer_sets(program, 1, [f"-ch={value}"])
    assert not working & set(range(min(value, now) + 1, max(value, now)))
    ends = sorted([fix.fails_with, fix.fails_until])
    assert abs(value - fix.fails_with) == 1 and not working & set(range(ends[0], ends[1] + 1))
    assert (fix.fails_until == 0) == (value == min(working) > now)
