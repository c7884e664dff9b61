"""Every verdict, counterexample and way of `--against`, against all the answer sets of random programs."""

import operator
import re
from itertools import product

import pytest
from judges.ground import text
from judges.outcomes import best_costs, meets, random_program, random_weights, weak_text
from judges.samples import seeds
from support import explainer_of

from xexplain import Document


def other_version(random, program, observed):
    """The program with a statement dropped or changed, or in other words, or with other names for its hidden atoms."""
    at, rules = random.randrange(len(program)), list(program)
    change = random.choice(["drop", "body", "reorder", "repeat"])
    if change == "drop" and rules[at].kind != "external":
        del rules[at]
    elif change == "body" and rules[at].body:
        rules[at] = rules[at]._replace(body=rules[at].body[1:] or random.choice(program).body or rules[at].body)
    elif change == "repeat" and rules[at].kind in ("rule", "choice", "constraint"):
        rules.append(rules[at]._replace(body=(*rules[at].body, *random.choice(program).body)))
    random.shuffle(rules)
    source = text(rules)
    return source + random.choice(["", "{ spare }.", f"{{ spare }}. :- spare, {min(observed)}."])


def disguised(source, atoms, observed, random):
    """Hidden atoms swap their names, so that those of the same name mean other things."""
    hidden = [each for each in atoms if each not in observed and each.isalpha() and f"-{each}" not in atoms]
    hidden = [
        each for each in hidden if f"{each}(" not in source and f"({each}" not in source and f",{each}" not in source
    ]
    names = dict(zip(hidden, random.sample(hidden, len(hidden))))
    return re.sub(r"(?<![#\w])\w+", lambda match: names.get(match[0], match[0]), source)


def versions(seed):
    random, program, atoms = random_program(seed)
    observed = frozenset(random.sample(atoms, random.randint(1, len(atoms))))
    sources = [text(program), disguised(other_version(random, program, observed), atoms, observed, random)]
    weights = [random_weights(random, atoms)] * 2
    weights[1] = random.choice([weights[0], weights[0], random_weights(random, atoms)])
    shows = "#show. " + " ".join(f"#show o({at}) : {atom}." for at, atom in enumerate(sorted(observed)))
    return random, sources, weights, observed, shows


def assert_result(found, tables, observed):
    names = {f"o({at})": atom for at, atom in enumerate(sorted(observed))}
    assert found.same == (tables[0] == tables[1])
    for only, why, ours, theirs in (
        (found.only_here, found.refused_there, *tables),
        (found.only_there, found.refused_here, *tables[::-1]),
    ):
        assert (only is None) == (ours.keys() <= theirs.keys())
        if only is not None:
            assert frozenset(map(names.get, only)) in ours.keys() - theirs.keys()
            goal = ["not " * each.startswith("not ") + names[each.removeprefix("not ")] for each in why.literals]
            assert meets(only, why.literals) and not any(meets(each, goal) for each in theirs)
    if found.costs:
        here, there = (table[frozenset(map(names.get, found.costs.atoms))] for table in tables)
        assert (list(found.costs.here), list(found.costs.there)) == (here, there) and here != there
    assert len(str(found).splitlines()) <= 60
    assert Document.loads(found.render("json")).against.same == found.same


def check_as_they_stand(seed):
    _, sources, weights, observed, shows = versions(seed)
    here, there = (explainer_of(source + weak_text(each) + shows) for source, each in zip(sources, weights))
    assert_result(here.against(there), [best_costs(s, observed, w) for s, w in zip(sources, weights)], observed)


def check_with_inputs(seed):
    """The second version differs only under a condition on the inputs."""
    random, sources, weights, observed, shows = versions(seed)
    gate = ", ".join(random.sample(["i", "not j", f"n(N), N {random.choice('<>=')} {random.randint(0, 4)}"], 2))
    added = random.choice([f":- {gate}, {min(observed)}.", f"{min(observed)} :- {gate}."])
    sources = [sources[0] + "used :- i, j, n(_).", sources[0] + "used :- i, j, n(_). " + added]

    given = random.choice(["j. n(2).", "#external i. #external j. [true] n(2)."])

    def tables(atoms):
        """Externals stay externals: a rule that uses one is grounded even if it is false, and so defines its head."""
        externals = "ij" if "#external" in given else ""
        data = [f"#external {a}. [{str(a in atoms).lower()}]" for a in externals]
        data += [f"{a}." for a in atoms if a and a not in externals]
        return [best_costs(each + " ".join(data), observed, weights[0]) for each in sources]

    now = {"j", "n(2)"}
    instances = [{*i, *j, f"n({n})"} for i, j, n in product(["", "i"], ["", "j"], range(5))]
    sizes = [len((each ^ now) & {"i", "j"}) + ("n(2)" not in each) for each in instances if operator.ne(*tables(each))]
    here, there = (explainer_of(each + weak_text(weights[0]) + shows + given) for each in sources)
    found = here.against(there, inputs=["i", "j", "n(0..4)"])
    assert found.same == (not sizes) == (found.edits is None)
    if sizes:
        assert len(found.edits) == min(sizes) and found.edits.minimal
        gone, new = zip(("", ""), *found.edits.set)
        assert_result(found, tables((now - {*found.edits.remove, *gone}) | {*found.edits.add, *new[1:]}), observed)


@pytest.mark.parametrize(("check", "number"), [(check_as_they_stand, 30), (check_with_inputs, 5)])
def test_against_all_answer_sets(check, number):
    for seed in seeds(number):
        try:
            check(seed)
        except Exception as error:
            raise AssertionError(f"seed {seed}: {versions(seed)[1:]}") from error


def test_inputs_that_are_tried_value_by_value(monkeypatch):
    monkeypatch.setattr("xexplain._questions.versions.instances.MOST_VALUES", 2)
    for seed in seeds(2):
        check_with_inputs(seed)
