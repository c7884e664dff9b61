"""What the text of --why, --why-not, --compare, --conflicts and --repairs claims, against brute force."""

import re
from collections import Counter
from itertools import combinations
from random import Random
from typing import NamedTuple

from judges.samples import seeds
from support import explainer_of

ATOMS = ["p", "q", "r", "s", "t", "u"]
WORLDS = [frozenset(each) for size in range(7) for each in combinations(ATOMS, size)]
CLAIMS = re.compile(
    r"\b(needs|at least|any one|the same|equally good|better|cheaper|dearer|forced|free|another reason)\b", re.I
)


class Case(NamedTuple):
    text: str
    requirements: dict
    """For the line of each requirement, the sets of atoms that meet it."""
    weights: list
    """For each level, the highest first, what each atom costs."""

    def meeting(self, lines=None):
        lines = self.requirements if lines is None else lines
        return [world for world in WORLDS if all(world in self.requirements[line] for line in lines)]

    def cost(self, world):
        return tuple(sum(level[atom] for atom in world) for level in self.weights)

    def least(self, atom, true):
        return min((self.cost(world) for world in self.meeting() if (atom in world) == true), default=None)


def case_of(seed, constraints):
    """Two choices on lines 1 and 2, some constraints, and up to two levels of costs."""
    random, lines, allowed = Random(f"claims {seed}"), [], []
    for group in ATOMS[:3], ATOMS[3:]:
        low, high = random.choice([(0, 1), (1, 1), (1, 2), (0, 2)])
        lines.append(f"{low} {{ {'; '.join(group)} }} {high}.")
        allowed.append({world for world in WORLDS if low <= len(world.intersection(group)) <= high})
    for _ in range(random.randint(*constraints)):
        body = {atom: random.random() < 0.5 for atom in random.sample(ATOMS, random.choice([1, 2, 2]))}
        lines.append(f":- {', '.join('not ' * (not true) + atom for atom, true in body.items())}.")
        allowed.append({world for world in WORLDS if any((atom in world) != true for atom, true in body.items())})
    weights = [{atom: random.choice([-1, 1, 1, 2, 3]) for atom in ATOMS} for _ in range(random.choice([0, 1, 1, 2]))]
    for index, level in enumerate(weights):
        lines += [f":~ {atom}. [{weight}@{-index},{atom}] :~ . [0@{-index}]" for atom, weight in level.items()]
    return Case("\n".join(lines), dict(enumerate(allowed, 1)), weights)


def assert_prices(line, new, old):
    """The line gives the highest level at which two costs differ, the new one first, or says that none does."""
    differing = [(str(a), str(b), str(-level)) for level, (a, b) in enumerate(zip(new, old)) if a != b]
    numbers = tuple(re.findall(r"-?\d+", line[line.index("cost") :]))
    if differing:
        assert numbers == differing[0][: 2 + (len(new) > 1)] and "the same" not in line
    else:
        assert numbers == (str(new[0]),) if len(new) == 1 else "the same at every level" in line


def standing(case, atom):
    without = case.least(atom, False)
    return "forced" if without is None else "cheaper" if without > case.least(atom, True) else "free"


def check(line, case, here, atom):
    """Judge one line of a finding about an atom, and name its kind. A claim of an unknown kind fails."""
    models, new, old = case.meeting(), case.least(atom, atom not in here), case.least(atom, atom in here)
    if match := re.match(r"\W*(\w) is (forced|cheaper|free)\b", line):
        assert match[2] == standing(case, match[1])
        if "cost" in line:
            assert_prices(line, new, old)
        return match[2]
    if match := re.match(r"It is possible, (?:and|but) (equally good|better|dearer|the best such)", line):
        assert match[1] in (
            ["equally good"] if new == old else ["better"] if new < old else ["dearer", "the best such"]
        )
        assert_prices(line, new, old)
        return match[1]
    if match := re.match(
        r"This answer costs (.*), which for another reason is (\d*) ?more than ([^:.]*):? ?(.*)\.", line
    ):
        assert match[1].split() == list(map(str, case.cost(here))) and old < case.cost(here)
        assert int(match[2]) == case.cost(here)[0] - old[0] if match[2] else match[4].split() == list(map(str, old))
        assert (match[3] == "the optimum") == (old == min(map(case.cost, models)))
        return "gap"
    if match := re.match(r"(?:Beside (.*), it|It) needs (.*)[:.]$", line):
        kept, needed = (set(re.findall(r"\b[p-u]\b", each or "")) for each in match.groups())
        assert all(world & needed for world in models if atom in world and kept <= world)
        return "needs"
    if match := re.match(r"Given (.*), it had to hold", line):
        assert all(atom in world for world in models if world.issuperset(re.findall(r"\b[p-u]\b", match[1])))
        return "given"
    if line.startswith("No answer set has it"):
        assert new is None
        return "impossible"
    assert not CLAIMS.search(line)
    return None


def test_findings_about_any_answer_set():
    seen = Counter()
    for seed in seeds(30):
        case = case_of(seed, (1, 4))
        if not (models := case.meeting()):
            continue
        explainer, here = explainer_of(case.text), Random(seed).choice(models)
        solved, fed = list(explainer.solve())[-1], explainer.feed(sorted(here))
        for answer, atoms in (fed, ATOMS), (solved, ATOMS[seed % 3 :: 3]):
            for atom in atoms:
                text = str(answer.why(atom))
                for line in text.splitlines():
                    try:
                        seen[check(line, case, frozenset(answer.model), atom)] += 1
                    except AssertionError as error:
                        raise AssertionError(f"seed {seed}, {answer.model}: {line}\n{text}\n{case.text}") from error
        title = str(solved.compare(fed)).splitlines()[0]
        assert ("does not differ" in title) == (here == set(solved.model)), seed
        if case.weights:
            assert_prices(title, case.cost(here), case.cost(solved.model))
        varying = len(frozenset.union(*models) - frozenset.intersection(*models))
        assert str(explainer.varies()).startswith(f"{varying} shown atom" if varying else "No shown atom varies"), seed
    assert {"forced", "cheaper", "free", "equally good", "better", "dearer", "gap", "needs"} <= seen.keys()


def listed(text, noun):
    return [set(map(int, re.findall(r":(\d+)\]", each))) for each in re.split(rf"(?m)^{noun} \d+:", text)[1:]]


def test_conflicts_and_repairs():
    unsatisfiable = 0
    for seed in seeds(40):
        case = case_of(seed, (4, 7))
        if case.meeting():
            continue
        unsatisfiable += 1
        every = set(case.requirements)
        subsets = [set(each) for size in range(len(every) + 1) for each in combinations(every, size)]
        can_hold = {frozenset(each) for each in subsets if case.meeting(each)}
        conflicts = [x for x in subsets if x not in can_hold and all(x - {line} in can_hold for line in x)]
        repairs = [every - x for x in can_hold if not any(x | {line} in can_hold for line in every - x)]
        text = explainer_of(case.text).render(conflicts=0, repairs=0, full=True)
        first, second = re.split(r"(?m)^(?=The program has \d+ repair)", text)
        assert f"has {len(conflicts)} minimal conflict" in first and f"has {len(repairs)} repair" in second, seed
        assert sorted(map(sorted, listed(first, "Conflict"))) == sorted(map(sorted, conflicts)), seed
        assert sorted(map(sorted, listed(second, "Repair"))) == sorted(map(sorted, repairs)), seed
        assert [line for line in text.splitlines() if CLAIMS.search(line)] == (
            ["Any one is enough for an answer set."] * (len(repairs) > 1)
        ), seed
        for conflict in listed(first, "Conflict")[0], {each.line for each in explainer_of(case.text).conflict()}:
            assert conflict in conflicts, seed
            assert all((conflict | {1, 2}) - {line} in can_hold for line in conflict - {1, 2}), seed
    assert unsatisfiable
