"""Decides what the annotations say of atoms and of rule instances, and what is muted. Every question asks here.

A result holds everything, with marks on what is muted. JSON and facts write it all, and the formats for people leave
out what is marked. An author's own sentence is printed as written, even if it names a muted value.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import product
from typing import TYPE_CHECKING

from .._base.records import NamedTuple
from .._base.terms import NAME, STRING, Signature, signature, split, unquote
from .._graph import ELIDED, Aggregate, Condition, Element, Node, Particulars
from .._program.atoms import Atoms
from .._program.rules import Placed
from .._read.plain import pattern_of, plain_facts, with_constants
from .._read.source import Statement
from .._read.syntax import (
    TRUE,
    AggregateLiteral,
    Atom,
    Comparison,
    Conditional,
    Function,
    Literal,
    Rule,
    Simple,
    Term,
    Variable,
    atoms_of,
    derived,
    equation,
    global_variables,
    head_elements,
    mentioned,
    names,
    positive,
    replace,
    rewrite,
    substitute,
    variables,
    with_atoms,
)
from .body import Evaluator
from .patterns import resolved
from .terms import Bindings, Candidates

if TYPE_CHECKING:
    from .._findings.hints import Hint
    from .._read.annotations import Annotation, Pattern
    from .join import Instance


MUTED_ATOM = Atom(0, ELIDED, ())
_VALUE = rf"[(,;]\s*(?:-?\d+|{STRING}|{NAME})\s*(?:[,;)]|\.\.)"
_VARIABLE = r"(?<![\w'])[_']*(?:[A-Z]|_(?!\w))"


class Said(NamedTuple):
    """What is said of an atom's being true, or false."""

    text: tuple[str, ...]
    muted: bool


class SaidRule(NamedTuple):
    """What is said of one instance of a rule."""

    text: tuple[str, ...] = ()
    body_muted: bool = False
    atoms: tuple[str, ...] = ()
    """The muted atoms among those that it names."""
    variables: tuple[str, ...] = ()
    """If there are any, the variables whose values neither its head nor a true atom that is not muted shows."""
    gathered: frozenset[Signature] = frozenset()
    """The predicates of the muted atoms that its aggregates and conditional literals range over."""

    def hides(self, used: Iterable[str]) -> bool:
        """Whether one of some variables has a muted value."""
        return any(name.rstrip("#") in self.variables for name in used)

    def public(self, bindings: Bindings) -> dict[str, str]:
        """The bindings that people may see."""
        return {name: value for name, value in bindings.items() if not self.hides([name])}

    def gives_away(self, literal: Literal, atoms: Iterable[str]) -> bool:
        """Whether to tell of one of its literals, which names those atoms, would tell something muted."""
        inner = () if isinstance(literal, Simple) else atoms_of(literal)
        hidden = self.hides(variables(literal)) or any(atom.signature in self.gathered for atom in inner)
        return self.body_muted or hidden or any(atom in self.atoms for atom in atoms)

    def conditions(self, sides: Iterable[tuple[Literal, Condition]], bindings: Bindings) -> list[Condition]:
        """The side conditions that people are told. A comparison stays, less its muted values: `… > 5000`."""
        from .._read.printer import Printer

        told = []
        for literal, condition in sides:
            if not self.gives_away(literal, [condition.literal.removeprefix("not ").removeprefix("not ")]):
                told.append(condition)
            elif isinstance(literal, Comparison):
                public = self.public(bindings)
                values: dict[Term, Term] = {Variable(name): public.get(name, ELIDED) for name in variables(literal)}
                text = Printer().comparison(rewrite(literal, partial(replace, leaves=values)))
                told.append(Condition(text, text))
        return told

    def element(self, record: Element, terms: Sequence[Term], conditions: Iterable[Condition]) -> Element:
        """An aggregate's element without what is muted. Its tuple goes with any muted atom that is true."""
        atoms = tuple([atom for atom in record.atoms if atom not in self.atoms])
        hidden = len(atoms) < len(record.atoms) or self.hides(names(terms))
        return Element(ELIDED if hidden else record.terms, atoms, tuple(map(str, conditions)), record.used)

    def aggregate(self, literal: AggregateLiteral, record: Aggregate, elements: Sequence[Element]) -> Aggregate:
        """An aggregate with those elements. If a tuple is muted, so is the value, unless a public guard equals it."""
        guards = zip(literal.guards, record.bounds)
        bounds = [f"{relation} {ELIDED}" if self.hides(names([term])) else text for (relation, term), text in guards]
        muted = f"= {ELIDED}" in bounds or any(each.terms == ELIDED for each in elements)
        value = ELIDED if muted and f"= {record.value}" not in bounds else record.value
        told = tuple([each for each in elements if each.atoms or each.terms != ELIDED])
        return record._replace(value=value, bounds=tuple(bounds), elements=told)


def sentence(text: str, arguments: Sequence[str]) -> str:
    """The text with the next argument for each `%`. Spare arguments are dropped, and a spare `%` stays."""
    pieces = unquote(text).split("%", len(arguments))
    return pieces[0] + "".join([_spoken(value) + piece for value, piece in zip(arguments, pieces[1:])])


def _spoken(value: str) -> str:
    """A value in a sentence. A false atom can have `_` for any value, which is no word."""
    if value[0] == '"' or "_" not in value:
        return unquote(value)
    return re.sub(rf"({STRING})|(?<![\w'])_(?![\w'])", lambda match: match[1] or "anything", value)


class Voice:
    """A program's annotations, and the patterns that one question mutes, with their conditions read from some atoms.

    Where there is no answer set, `atoms` are those that are true whatever is chosen, and `possible` those that can be.
    What either would mute is muted. If `mute` is None, nothing is muted, whatever the annotations say.
    """

    def __init__(self, atoms: Atoms, mute: Iterable[str] | None = (), possible: Atoms | None = None) -> None:
        self.atoms = atoms
        self._evaluator = Evaluator(atoms)
        self._evaluators = [self._evaluator, Evaluator(possible)] if possible else [self._evaluator]
        annotations = atoms.rules.annotations
        self._trace = annotations.get("trace", {})
        self._trace_not = annotations.get("trace_not", {})
        self._unmuted = mute is None
        own = {} if mute is None else annotations.get("mute", {})
        self._mute = {predicate: list(patterns) for predicate, patterns in own.items()}
        for pattern in [each for text in mute or () for each in resolved(text, atoms.rules.constants)]:
            self._mute.setdefault(pattern.atom.signature, []).append(pattern)
        self._may_mute: dict[Statement, bool] = {}
        self._indexes: dict[int, Candidates[Pattern]] = {}
        self.concerns_atoms = bool(self._trace or self._mute)
        """Whether some true atom may have a sentence, or be muted."""

    @property
    def mutes(self) -> bool:
        """Whether any atom or body may be muted."""
        rules = self.atoms.rules
        if "mutes a body" not in rules.kept:
            rules.kept["mutes a body"] = any(each.mute_body for block in rules.blocks for each in block.statements)
        return bool(self._mute) or (rules.kept["mutes a body"] and not self._unmuted)

    def text(self, atom: str, true: bool = True) -> tuple[str, ...]:
        """The sentences of an atom's being true, from `%!trace`, or false, from `%!trace_not`."""
        found = self._instances(self._trace if true else self._trace_not, atom, self._evaluator)
        return tuple(dict.fromkeys([text for pattern, local in found for text in self._fill(pattern.terms, local)]))

    def muted(self, atom: str) -> bool:
        return any(True for each in self._evaluators for _ in self._instances(self._mute, atom, each))

    def computes_muted(self, rule: Rule) -> bool:
        """Whether the rule may make muted atoms out of its own text alone, as `pay(bo,S) :- S = 7000.` does."""
        return bool(rule.body) and len(mentioned(rule)) == 1 and any(each in self._mute for each in derived(rule))

    def mutes_all(self, predicate: Signature) -> bool:
        """Whether a pattern without a condition matches every atom of the predicate."""
        patterns = [each.atom for each in self._mute.get(predicate, ()) if not each.condition]
        return any(all(isinstance(term, Variable) for term in each.arguments) for each in patterns)

    def only_below_muted(
        self, public: Iterable[Signature], deriving: Mapping[Signature, Sequence[tuple[Statement, Rule]]]
    ) -> set[Signature]:
        """The predicates that some rules lead to only by way of muted bodies, or of predicates that are muted whole."""
        uses = [
            (head, bool(statement.mute_body) or self.mutes_all(head), {*mentioned(rule)} - {head})
            for head, rules in deriving.items()
            for statement, rule in rules
        ]
        seen, hidden = set(public), set[Signature]()
        while more := {each for head, muted, used in uses if head in seen and not muted for each in used} - seen:
            seen |= more
        while more := {each for head, muted, used in uses if muted or head in hidden for each in used} - seen - hidden:
            hidden |= more
        return hidden

    def for_any_answer(self) -> Voice:
        """Mute what any answer set may mute, by dropping each condition that plain facts do not decide."""
        is_data = self.atoms.rules.is_data
        for patterns in self._mute.values():
            for index, each in enumerate(patterns):
                if not all(is_data(atom.name) for literal in each.condition for atom in atoms_of(literal)):
                    patterns[index] = each._replace(condition=())
        return self

    def spelled(self, code: str) -> Iterator[tuple[int, int]]:
        """Where some source text spells a muted atom, or gives a value to an atom that may be one."""
        predicates = "|".join(sorted({name for name, _ in self._mute}))
        rules = self.atoms.rules
        parameters = {name for block in rules.blocks for name in block.part.parameters} if predicates else set()
        for match in re.finditer(rf"(?<![\w'])(?:{predicates})(?![\w'])", code) if predicates else ():
            end = end_of_atom(code, match.end())
            text, arguments = code[match.start() : end], code[match.end() : end]
            if atoms := [] if parameters.intersection(re.findall(NAME, arguments)) else plain_facts(f"{text}."):
                muted = any(self.muted(with_constants(atom, rules.constants) or atom) for atom in atoms)
            else:
                muted = bool(re.search(_VALUE, arguments) or not re.search(_VARIABLE, arguments))
            if muted:
                yield match.start(), end

    def quoted(self, code: str) -> str:
        """Some source text without the muted atoms that it spells."""
        for start, end in reversed(list(self.spelled(code))):
            code = code[:start] + ELIDED + code[end:]
        return code

    def atom(self, atom: str, true: bool | None = None) -> Said:
        """By default, of the atom as it is."""
        return Said(self.text(atom, bool(self.atoms.truth(atom)) if true is None else true), self.muted(atom))

    def literals(self, literals: Iterable[str]) -> tuple[dict[str, tuple[str, ...]], frozenset[str]]:
        """The sentences of literals such as `a` and `not b`, and the muted ones among their atoms."""
        atoms = {each: each.removeprefix("not ") for each in literals} if self.concerns_atoms or self._trace_not else {}
        sentences = {literal: text for literal, atom in atoms.items() if (text := self.text(atom, atom == literal))}
        return sentences, frozenset(filter(self.muted, atoms.values()))

    def step(self, node: Node) -> Node:
        """A step of a proof, with the sentences of its atom after those of its rule, and marked if that is muted."""
        text, muted = self.atom(node.atom, True)
        return node._replace(text=tuple(dict.fromkeys([*node.text, *text])), muted=muted)

    def without_variables(self, node: Node) -> Particulars:
        """What people are told of a step whose rule has no values to give away."""
        if node.muted_body:
            return Particulars()
        told = [each for each in node.conditions if not self.muted(re.sub("^(not )+", "", each.literal))]
        return Particulars(node.bindings, tuple(told))

    def of_rule(self, sentence: Annotation | None, values: Mapping[Term, Term], bindings: Bindings) -> tuple[str, ...]:
        """What a `%!trace_rule` says of an instance. `values` are the rule's constants and parameters."""
        named = {name.rstrip("#"): value for name, value in bindings.items() if name[0] != "#"} if sentence else {}
        for evaluator in self._evaluators:
            found = _attached(sentence, values, named, evaluator)
            if texts := [text for terms, local in found for text in self._fill(terms, local)]:
                return tuple(dict.fromkeys(texts))
        return ()

    def mutes_body(self, statement: Statement, values: Mapping[Term, Term], bindings: Bindings) -> bool:
        annotation = None if self._unmuted else statement.mute_body
        return any(True for each in self._evaluators for _ in _attached(annotation, values, bindings, each))

    def concerns(self, statement: Statement) -> bool:
        """Whether anything may be said of the statement's instances or their atoms, or be muted."""
        return bool(self.concerns_atoms or self._trace_not or statement.sentence or statement.mute_body)

    def may_mute(self, statement: Statement) -> bool:
        """Whether some instance of the statement may have a muted atom or body, so that its code is not quoted."""
        if statement not in self._may_mute:
            predicates = [each for rule in statement.rules for each in mentioned(rule)] if self._mute else ()
            body = bool(statement.mute_body) and not self._unmuted
            self._may_mute[statement] = body or any(each in self._mute for each in predicates)
        return self._may_mute[statement]

    def instance(
        self,
        placed: Placed,
        bindings: Bindings,
        shown: Iterable[tuple[Literal, str]],
        body: Iterable[str] = (),
        head: Iterable[tuple[Literal, str]] = (),
        literals: Sequence[Literal] | None = None,
    ) -> SaidRule:
        """`shown` are its true body atoms with their literals, `body` the others that it names, and `head` its own.

        `literals` are its body, if the bindings are those of a rewritten one.
        """
        statement, values = placed.statement, placed.values
        text = self.of_rule(statement.sentence, values, bindings)
        whole = self.mutes_body(statement, values, bindings)
        if not (whole or self._mute):
            return SaidRule(text)
        shown, head = list(shown), list(head)
        own = [atom for _, atom in head]
        atoms = dict.fromkeys([*[atom for _, atom in shown], *own, *body])
        muted = tuple([atom for atom in atoms if self.muted(atom) or (whole and atom not in own)])
        public = {name for each, atom in (*head, *shown) if atom not in muted for name in _spelled_out(each)}
        literals = placed.rule.body if literals is None else literals
        return self._with_variables(SaidRule(text, whole, muted), literals, bindings, public)

    def inside(self, outer: SaidRule, known: Collection[str], literals: Sequence[Literal], local: Bindings) -> SaidRule:
        """The same for the condition of an element of that instance. `known` are the instance's own variables."""
        atoms = [(each, atom) for each in literals if isinstance(each, Atom) for atom in self._named(each, local)]
        muted = tuple([atom for _, atom in atoms if self.muted(atom)])
        public = {name for each, atom in atoms if not each.sign and atom not in muted for name in _spelled_out(each)}
        public |= {name.rstrip("#") for name in known if not outer.hides([name])}
        return self._with_variables(outer._replace(atoms=muted, gathered=frozenset()), literals, local, public)

    def _named(self, atom: Atom, bindings: Bindings) -> list[str]:
        return self._evaluator.named(atom, bindings)

    def _with_variables(
        self, said: SaidRule, body: Sequence[Literal], bindings: Bindings, public: set[str]
    ) -> SaidRule:
        """Add what its aggregates gather, and mute each variable that is neither `public` nor computed from such."""
        inner = [atom for each in body if not isinstance(each, Simple) for atom in positive(atoms_of(each))]
        found = {atom: next(self._muted_matches(atom, bindings), "") for atom in inner if atom.signature in self._mute}
        said = said._replace(
            atoms=tuple(dict.fromkeys([*said.atoms, *filter(None, found.values())])),
            gathered=frozenset([atom.signature for atom, match in found.items() if match]),
        )
        if not (said.atoms or said.body_muted or said.variables):
            return said
        return _hiding(said, body, [name for each in bindings if (name := each.rstrip("#")) not in public])

    def _muted_matches(self, atom: Atom, bindings: Bindings) -> Iterator[str]:
        found = (match.atom for each in self._evaluators for match in each.each_match(atom, bindings))
        return (each for each in found if each and self.muted(each))

    def offered(self, placed: Placed, said: SaidRule, bindings: Bindings) -> Iterator[str]:
        """The atoms that an instance only wants or offers, under `not` or in its head, and that have muted values."""
        rule, known = placed.rule, self._evaluators[-1]
        parts = [(atom, condition) for atom, condition in head_elements(rule.head)]
        for literal in rule.body:
            if isinstance(literal, Atom):
                parts += [(literal, ())] * bool(literal.sign)
            elif isinstance(literal, Conditional):
                parts += [(each, literal.condition) for each in literal.literals if isinstance(each, Atom)]
            elif isinstance(literal, AggregateLiteral):
                for _, first, condition in literal.elements:
                    atoms = [each for each in (first, *condition) if isinstance(each, Atom)]
                    parts += [
                        (each, tuple([a for a in positive(atoms) if a.signature in self._mute])) for each in atoms
                    ]
        for atom, condition in parts if self.may_mute(placed.statement) else ():
            sources = [each for each in condition if not (isinstance(each, Atom) and each.sign)]
            for local in known.solutions(sources, bindings):
                if self.inside(said, bindings, sources, local).hides(variables(atom)):
                    yield from self._named(atom, local)

    def hint(self, hint: Hint) -> Hint:
        """A hint with the sentences of its example, or else without the example if that may be muted."""
        blocks = self.atoms.rules.blocks if self.mutes else ()
        own = [each for block in blocks if block.source.name == hint.file for each in block.statements]
        own = [each for each in own if each.line <= hint.line <= each.end_line]
        if not self._unmuted and hint.kind != "muted" and any(each.mute_body for each in own):
            return hint._replace(subject=ELIDED, other=hint.other and ELIDED, atoms=(), values=())
        hint = hint._replace(subject=self.quoted(hint.subject), other=self.quoted(hint.other))
        if any(map(self.muted, hint.atoms)):
            return hint._replace(atoms=(), values=())
        values = () if any(map(self.may_mute, own)) else hint.values
        return hint._replace(values=values, sentences=tuple([s for atom in hint.atoms for s in self.text(atom)]))

    def told_values(self, statement: Statement) -> Iterator[tuple[str, Signature]]:
        """Each variable of the statement's sentence whose value comes from muted atoms, with their predicate.

        A first argument that the head has too only says whom the sentence is about.
        """
        told = names(
            [term for each in statement.sentence.patterns for term in each.terms] if statement.sentence else ()
        )
        for rule in statement.rules:
            muted = [atom for each in rule.body for atom in positive(atoms_of(each)) if atom.signature in self._mute]
            if muted and not any(map(self.mutes_all, derived(rule))):
                public = {name for atom in positive(rule.body) if atom not in muted for name in _spelled_out(atom)}
                public |= {*_plain([term for atom in muted for term in atom.arguments[:-1][:1]])} & {
                    *variables(rule.head)
                }
                said = SaidRule(gathered=frozenset([atom.signature for atom in muted]))
                said = _hiding(said, rule.body, [name for name in global_variables(rule.body) if name not in public])
                for name in [each for each in told if each in said.variables]:
                    yield name, next((atom for atom in muted if name in variables(atom)), muted[0]).signature

    def stops(self, placed: Placed, way: Instance, goal: str) -> bool:
        """Whether to tell what stops an instance on its way to a goal would tell something muted."""
        if not (way.obstacle and self.may_mute(placed.statement)):
            return False
        heads = [atom for atom, _ in head_elements(placed.rule.head) if atom.signature == signature(goal)]
        atoms = [atom for each in atoms_of(way.obstacle) for atom in self._named(each, way.bindings)]
        said = self.instance(placed, way.bindings, way.given, atoms, [(asked_part(x, goal), "") for x in heads])
        return said.gives_away(way.obstacle, atoms)

    def written(self, placed: Placed, bindings: Bindings) -> tuple[SaidRule, Rule]:
        """The same for an instance that is to be quoted, with its rule less the muted atoms."""
        rule, named = placed.rule, partial(self._evaluator.named, bindings=bindings)
        if not self.may_mute(placed.statement):
            return self.instance(placed, bindings, ()), rule
        if self.computes_muted(rule):
            said = self.instance(placed, bindings, ())._replace(body_muted=True, variables=tuple(bindings))
            return said, rule._replace(head=MUTED_ATOM, body=())
        heads = [atom for atom, _ in head_elements(rule.head)]
        shown = [(each, atom) for each in positive(rule.body) for atom in named(each)]
        head = [(TRUE, atom) for each in heads for atom in named(each)]  # it need not hold, so it shows no value
        every = [atom for node in (rule.head, *rule.body) for each in atoms_of(node) for atom in named(each)]
        said = self.instance(placed, bindings, shown, every, head)

        def hide(atom: Atom) -> Atom:
            return MUTED_ATOM._replace(sign=atom.sign) if any(each in said.atoms for each in named(atom)) else atom

        body = (MUTED_ATOM,) if said.body_muted and rule.body else tuple([with_atoms(each, hide) for each in rule.body])
        return said, rule._replace(head=with_atoms(rule.head, hide), body=body)

    def _instances(
        self, patterns: Mapping[Signature, Sequence[Pattern]], atom: str, evaluator: Evaluator
    ) -> Iterator[tuple[Pattern, Bindings]]:
        if not patterns:
            return
        name, arguments = split(atom)
        listed = patterns.get((name, len(arguments)), ())
        if len(listed) > 8:
            if id(listed) not in self._indexes:
                self._indexes[id(listed)] = Candidates((each.atom.arguments, each) for each in listed)
            listed = self._indexes[id(listed)].of(arguments)
        for pattern in listed:
            bindings: dict[str, str] = {}
            later: list[tuple[Term, str]] = []
            if self._evaluator.match_all(pattern.atom.arguments, arguments, bindings, later):
                condition = [*[equation(*pair) for pair in later], *pattern.condition]
                yield from ((pattern, local) for local in evaluator.solutions(condition, bindings))

    def _fill(self, terms: Sequence[Term], bindings: Bindings) -> list[str]:
        """The sentences of a text and its arguments. None if one has no value, as in another choice element."""
        choices = [self._evaluator.known(term, bindings) or () for term in terms]
        return [sentence(text, arguments) for text, *arguments in product(*choices)]


def end_of_atom(code: str, at: int) -> int:
    """Where the arguments end that follow a name. Those that are never closed end with their line."""
    depth = 0
    if re.compile(r"\s*\(").match(code, at):
        for token in re.compile(rf"{STRING}|%.*|[()]").finditer(code, at):
            depth += {"(": 1, ")": -1}.get(token[0], 0)
            if not depth:
                return token.end()
        return (code + "\n").index("\n", at)
    return at


def asked_part(head: Atom, goal: str) -> Atom:
    """A head with only those arguments that a goal fixes. For a `_` the body finds the value, which may be muted."""
    fixed = [term for term, value in zip(head.arguments, pattern_of(goal).arguments) if isinstance(value, str)]
    return head._replace(arguments=tuple(fixed))


def _spelled_out(literal: Literal) -> Iterator[str]:
    """The variables whose values can be read off an atom. Those of `p(X+Y)` cannot."""
    return _plain(literal.arguments if isinstance(literal, Atom) else ())


def _plain(terms: Iterable[Term]) -> Iterator[str]:
    for term in terms:
        if isinstance(term, Variable):
            yield term.name.rstrip("#")
        elif isinstance(term, Function):
            yield from _plain(term.arguments)


def _hiding(said: SaidRule, body: Sequence[Literal], hidden: Iterable[str]) -> SaidRule:
    """Mute these variables, less those that the body computes from the others."""
    while True:
        said = said._replace(variables=tuple(dict.fromkeys(hidden)))
        computed = {name for each in body for name in _computed(each, said)}
        if said.body_muted or computed.isdisjoint(said.variables):
            return said
        hidden = [name for name in said.variables if name not in computed]


def _computed(literal: Literal, said: SaidRule) -> Iterator[str]:
    """The variables to which an equation or an aggregate gives a value that owes nothing to a muted atom."""
    if isinstance(literal, Comparison) and literal.operators == ("=",) and not literal.sign:
        for one, other in (literal.terms, literal.terms[::-1]):
            yield from () if said.hides(names([other])) else _plain([one])
    elif isinstance(literal, AggregateLiteral) and not (
        literal.sign or said.gives_away(literal._replace(guards=()), ())
    ):
        yield from _plain([term for relation, term in literal.guards if relation == "="])


def _attached(
    annotation: Annotation | None, values: Mapping[Term, Term], bindings: Bindings, evaluator: Evaluator
) -> Iterator[tuple[Sequence[Term], Bindings]]:
    for pattern in annotation.patterns if annotation else ():
        rule = substitute(pattern.rule, values)
        yield from ((rule.extra, local) for local in evaluator.solutions(rule.body, bindings))
