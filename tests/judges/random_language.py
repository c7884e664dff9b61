"""Seeded random programs with `#const`, externals, shown terms, @-calls and theory atoms.

Each is a program of `random_variables` in disguise, so its ground instances are known without any grounder. A number
becomes a constant or a call, an interval a call with several results, and a fact an external. A negated atom becomes
a theory atom, which two constraints tie to that atom.
"""

import re
from functools import cache
from random import Random

from .ground import Head, Literal, Rule
from .random_variables import ANONYMOUS, DATA, Atom, Maker, instantiate

DEFINITIONS = """#const one = 1. #const two = one+one. #const three = 0. #const three = two+1. [override]
#theory t { term { + : 1, binary, left; * : 2, binary, left }; &is/1 : term, body; &has/1 : term, body }.
#script (python)
from clingo import Number, SymbolType
def same(x): return x
def span(low, high):
    numbers = low.type == high.type == SymbolType.Number
    return [Number(each) for each in range(low.number, high.number + 1)] if numbers else []
#end.
"""
CONSTANTS = {"1": "one", "2": "two", "3": "three"}


def _as_theory_atom(literal, random, tied):
    """A theory atom has no edge, so it can stand for an atom under `not` or `not not`."""
    name, arguments = literal.atom
    if any(term is ANONYMOUS or re.search(r";|\.\.", term.text) for term in arguments):
        return str(literal)
    values = ",".join("XY"[: len(arguments)])
    if arguments and all(term.text.isalnum() for term in arguments) and random.random() < 0.6:
        form = f'&has("{name}") {{{{ 2*({"+".join(["{}"] * len(arguments))}+0) }}}}'
        written, general = form.format(*arguments), form.format(*values.split(","))
    else:
        written, general = (
            f"&is({literal.atom}) {{ }}",
            f"&is({Atom(name, tuple(values.split(',')) if values else ())}) {{ }}",
        )
    atom, domain = Atom(name, tuple("XY"[: len(arguments)])), "".join(f", {v} = 0..3" for v in "XY"[: len(arguments)])
    tied.add(f":- {general}, not {atom}{domain}. :- not {general}, {atom}{domain}.")
    return f"not {written}" if literal.nots == 1 else written


def _disguised(rule, random, tied):
    def part(each):
        negated = isinstance(each, Literal) and each.nots
        return _as_theory_atom(each, random, tied) if negated and random.random() < 0.6 else each

    def number(match):
        if match[1] and random.random() < 0.5:
            return f"@span({match[1]},{match[2]})"
        if match[3] and random.random() < 0.4:
            return random.choice([CONSTANTS.get(match[3], match[3]), f"@same({match[3]})"])
        return match[0]

    text = str(rule._replace(body=tuple(map(part, rule.body))))
    if rule.kind == "disjunction" and any(element.condition for element in rule.head):
        return text  # clingo may never make a call in a conditional disjunct, and then no result is known for it
    return re.sub(r"&has[^}]*\}|(\d)\.\.(\d|[XYZN])|(\d)", number, text)


def _external(rule, random):
    """A fact of the data as an external, unless it has a pool or an interval."""
    plain = rule.kind == "fact" and (rule.head[0].atoms[0].name, 2) in DATA
    return rule._replace(kind="external", detail=random.choice(["true", "true", "free"])) if plain else rule


@cache
def _made(seed):
    random = Random(f"language {seed}")
    maker, tied = Maker(random), set()
    facts = list({str(each): each for each in maker.facts()}.values())
    rules = [_external(each, random) if random.random() < 0.3 else each for each in facts]
    rules += [maker.rule() for _ in range(random.randint(3, 5))]
    rules += [maker.choice() for _ in range(random.choice([0, 1, 1]))]
    count = len(rules)
    for _ in range(2):
        maker.may_spread = True
        body, bound = maker.body(1)
        rules.append(Rule("rule", (Head((Atom("shown", (maker.term(bound, spread=True),)),)),), body))
    rules = [rule._replace(line=line) for line, rule in enumerate(rules, 1)]
    lines = [_disguised(rule, random, tied) for rule in rules[:count]]
    shows = [f"#show {_disguised(rule, Random(seed), tied)}".replace(":-", ":") for rule in rules[count:]]
    text = "\n".join([*lines, *shows, *sorted(tied), DEFINITIONS])
    return text, instantiate(rules[:count]), instantiate(rules[count:])


def language_program(seed):
    """A program's text, and its ground instances."""
    return _made(seed)[:2]


def shown_rules(sample):
    """The ground instances of a sample's `#show` statements, as rules that derive their terms."""
    return _made(int(sample.name.partition("(")[2][:-1]))[2]
