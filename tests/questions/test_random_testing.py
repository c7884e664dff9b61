"""Every verdict, counterexample and coverage mark of `--test`, against all the answer sets of random programs."""

from pathlib import Path

from judges.ground import all_hold, text
from judges.outcomes import cost, meets, offenders, random_program, random_weights, weak_text
from judges.samples import seeds
from judges.solver import answer_sets
from support import explainer_of

from xexplain import Document

KINDS = "possible", "impossible", "always", "optimal", "cost", "answer"


def random_case(random, source, atoms, observed, weights, wrong):
    """What a case adds, and its expectations. Unless it may be `wrong`, all of them hold."""
    added = random.choice(["", "{{ {} }}.", "{}.", ":- {}."]).format(random.choice(atoms))
    models, expected = answer_sets(source + added), []
    for kind in random.sample(KINDS, 3):
        goal = ["not " * random.randint(0, 1) + random.choice(atoms) for _ in range(random.randint(0, 2))]
        if kind == "answer":
            answers = sorted({tuple(sorted(model & observed)) for model in models})
            other = tuple(random.sample(sorted(observed), 1))
            answers = random.choice([answers[1:], [*answers, other], answers]) if wrong else answers
            expected += [(kind, each) for each in answers]
            continue
        if kind == "cost":
            goal = [str(each) for each in cost(random.choice([*models, ()]), weights)]
        if wrong or offenders(kind, goal, models, weights) == []:
            expected.append((kind, goal))
    return added, expected or [("possible" if models else "impossible", [])]


def failures(expected, models, observed, weights):
    """By the index of each expectation that fails, the counterexamples that it may have."""
    found = {}
    answers = {at: frozenset(items) for at, (kind, items) in enumerate(expected) if kind == "answer"}
    seen = {model & observed for model in models}
    for at, (kind, items) in enumerate(expected):
        if kind != "answer" and (wrong := offenders(kind, items, models, weights)) != []:
            found[at, wrong is None] = {model & observed for model in wrong or ()}
        elif kind == "answer" and answers[at] not in seen and (seen or at == min(answers)):
            found[at, True] = set()
    if answers and (extra := seen - set(answers.values())):
        found[min(answers), False] = extra
    return found


def assert_diagnosis(unmet, models, observed, expected):
    if unmet.diagnosis and unmet.counterexample is None:
        assert not any(meets(model, unmet.diagnosis.literals) for model in models)
    elif unmet.problem == "unexpected":
        assert meets(unmet.counterexample, unmet.diagnosis.literals)
        assert not any(meets(items, unmet.diagnosis.literals) for kind, items in expected if kind == "answer")


def check(seed, write):
    random, program, atoms = random_program(seed)
    source, weights = text(program), random_weights(random, atoms)
    observed = frozenset(random.sample(atoms, random.randint(1, len(atoms))))
    shows = "#show. " + " ".join(f"#show {atom} : {atom}." for atom in sorted(observed))
    lines, cases = [random.choice([f"%!on {{{', '.join(sorted(observed))}}}.", shows])], []
    for number in range(random.randint(1, 2)):
        added, expected = random_case(random, source, atoms, observed, weights, seed % 2)
        cases.append((added, expected, len(lines) + 3))
        lines += [f"%!test {number}", added, *[f"%!{kind} {{{', '.join(items)}}}." for kind, items in expected]]
    suite = explainer_of(source + weak_text(weights)).test(write("t.lp", "\n".join(lines)))
    assert len(str(suite).splitlines()) <= 60
    assert [each.passed for each in Document.loads(suite.render("json")).tests] == [each.passed for each in suite]
    for case, (added, expected, first) in zip(suite, cases, strict=True):
        models = answer_sets(source + added)
        wanted = failures(expected, models, observed, weights)
        assert {(each.line - first, each.counterexample is None) for each in case.failures} == wanted.keys()
        for each in case.failures:
            assert each.counterexample is None or set(each.counterexample) in wanted[each.line - first, False]
            assert_diagnosis(each, models, observed, expected)
    marks = {}
    for line, rule in enumerate(program, 1):
        if rule.kind == "constraint":
            rest = text([*program[: line - 1], *program[line:]])
            marks[line] = any(failures(e, answer_sets(rest + added), observed, weights) for added, e, _ in cases)
        elif rule.kind not in ("external", "edge") and (rule.body or set(":;{") & set(str(rule))):
            marks[line] = any(all_hold(rule.body, m) for added, _, _ in cases for m in answer_sets(source + added))
    assert {each.line: each.covered for each in suite.coverage} == marks


def test_verdicts_counterexamples_and_coverage(write):
    for seed in seeds(20):
        try:
            check(seed, write)
        except Exception as error:
            raise AssertionError(
                f"seed {seed}:\n{text(random_program(seed)[1])}\n{Path('t.lp').read_text()}"
            ) from error
