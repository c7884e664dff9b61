"""On random policies, brute force agrees with each `all` and `any` of a refusal."""

from itertools import chain, combinations, product
from random import Random

import pytest
from judges.samples import seeds
from support import answer_of
from test_random_muting import MARKED, planted

INPUTS = [f"i{number}" for number in range(7)]
DERIVED = [f"d{number}" for number in range(5)]


class Policy:
    """Stratified rules for `granted`, which is false. If it is `monotone`, each atom can only help or only harm."""

    def __init__(self, seed, monotone, muted=()):
        random = Random(seed)
        self.rules, self.facts = {}, set()
        while not self.rules or "granted" in self.model():
            helps = {atom: random.random() < 0.6 for atom in INPUTS + DERIVED} | {"granted": True}
            self.facts = {atom for atom in INPUTS if random.random() < 0.5}
            for place, head in enumerate([*DERIVED, "granted"]):
                bodies = [
                    random.sample(INPUTS + DERIVED[:place] * 3, random.randint(1, 3 + (head == "granted")))
                    for _ in range(random.randint(1, 3 - (head == "granted")))
                ]
                signs = {atom: helps[atom] == helps[head] if monotone else random.random() < 0.6 for atom in helps}
                self.rules[head] = [{atom: signs[atom] for atom in body} for body in bodies]
        lines = [f"{atom}." for atom in sorted(self.facts)] + [f"#defined {atom}/0." for atom in INPUTS]
        for head, bodies in self.rules.items():
            for number, body in enumerate(bodies):
                lines += [f'%!trace_rule {{"rule {number} gives {head}"}}.'] * (random.random() < 0.3)
                lines.append(f"{head} :- {', '.join('not ' * (not sign) + atom for atom, sign in body.items())}.")
        lines += [f"{head} :- {head}, i0." for head in DERIVED if random.random() < 0.2 and not monotone]
        for atom in [*INPUTS, *[each for each in DERIVED if random.random() < 0.5]]:
            lines += [f'%!trace {{{atom}, "{atom} holds"}}.', f'%!trace_not {{{atom}, "{atom} fails"}}.']
        lines += ['%!trace_rule {"no"}.', "refused :- not granted.", "#show refused/0. #show granted/0."]
        self.text = "\n".join([*lines, *[f"%!mute {{{atom}}}." for atom in muted]])

    def model(self, lifted=()):
        """The true atoms, if each of the `lifted` literals is made to fail."""
        forced = {literal.removeprefix("not "): literal.startswith("not ") for literal in lifted}
        true = {atom for atom in INPUTS if forced.get(atom, atom in self.facts)}
        for head, bodies in self.rules.items():
            if forced.get(head, any(all((atom in true) == sign for atom, sign in each.items()) for each in bodies)):
                true.add(head)
        return true

    def letters(self):
        answer = answer_of(self.text, logger=lambda code, message: None)
        return answer.letter(), answer.why_not("granted").letter()


def every_point(points):
    return [each for point in points for each in (point, *every_point(point.points))]


def ways(point, expanded):
    """The sets of literals that the point says are enough to lift. A ground that comes again stands for its first."""
    point = expanded.get((point.text, point.literals), point) if point.literals else point
    if point.relation is None:
        return [] if point.withheld or not point.literals else [frozenset(point.literals[:1])]
    below = [ways(each, expanded) for each in point.points]
    if point.relation == "any":
        return list({*chain(*below)})
    return list({frozenset(chain(*each)) for each in product(*below)})


def ways_of(letter):
    expanded = {(each.text, each.literals): each for each in every_point(letter.points) if each.relation}
    return ways(letter.points[0], expanded)


@pytest.mark.parametrize("seed", seeds(40))
def test_lifting_the_grounds_gives_the_goal_and_lifting_fewer_does_not(seed):
    policy = Policy(seed, monotone=True)
    inputs = ["not " * (atom not in policy.facts) + atom for atom in INPUTS]
    subsets = [frozenset(each) for size in range(len(inputs) + 1) for each in combinations(inputs, size)]
    enough = [each for each in subsets if "granted" in policy.model(each)]
    least = {each for each in enough if not any(other < each for other in enough)}
    for letter in policy.letters():
        told = ways_of(letter)
        assert {each for each in told if not any(x < each for x in told)} == least, f"{policy.text}\n{letter}"


@pytest.mark.parametrize("seed", seeds(40))
def test_where_a_change_can_also_harm_no_more_is_claimed_than_is_true(seed):
    muted = Random(seed).sample(INPUTS + DERIVED, seed % 3)
    policy = Policy(seed, monotone=False, muted=muted)
    model = policy.model()
    for letter in policy.letters():
        context, points = f"{policy.text}\n{letter}", every_point(letter.points)
        assert points and all(each.text for each in points), context
        for literal in [each for point in points for each in point.literals]:
            assert (literal.removeprefix("not ") in model) != literal.startswith("not "), context
        assert not any(atom in repr(letter) for atom in muted), context
        assert muted or not any(each.withheld for each in points), context
        if letter.points[0].relation:
            assert all("granted" in policy.model(each) for each in ways_of(letter)), context
        for point in [each for each in points if each.relation and each.literals and each.literals[0][:4] == "not "]:
            assert all(point.literals[0][4:] in policy.model(each) for each in ways(point, {})), context


@pytest.mark.parametrize("seed", seeds(15))
def test_no_letter_has_a_muted_value_though_every_atom_has_sentences(seed):
    program, patterns, _ = planted(Random(seed))
    for atom in [f"{name}(X)" for name in ("a", "b", "f", "g", "who", "base", "good", "banned", "pin")]:
        program += f'\n%!trace {{{atom}, "{atom} with %", X}}.\n%!trace_not {{{atom}, "no {atom} with %", X}}.'
    program += '\n%!trace {pay(P,S), "pay of %", S}.\n%!trace_not {code(P,C), "no code %", C}.\n%!refusal {f(P)}.'
    answer = answer_of(program, mute=patterns, budget=5, full=bool(seed % 2))
    goals = "f(1)", "g(2)", "h", "b(1)", "not f(_)", "not g(_)", "not h", "not b(_)"
    for letter in [answer.letter(), *[answer.why_not(goal).letter() for goal in goals]]:
        assert not MARKED.search(repr(letter)), f"{program}\n{letter}"
