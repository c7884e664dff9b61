"""Checks saved ways, reasons, and conflicts and repairs of inputs, by solving the edited programs."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

from clingo import Function, Symbol

from ..._base import native
from ..._base.terms import NAME
from ..._program.answer_set import ProgramState
from ..._program.patching import patched_state
from ..._read import syntax
from ..._read.source import Block, Statement
from ..._semantics.clauses import Hoister
from ..._variants.horizons import Horizons
from ..._variants.rewrites import AddedFacts, Bounded, Costs
from ..._variants.solver import last
from ..._variants.variant import Rewrite, Variant
from .audit import Audit
from .fed import parse_atoms
from .members import MOST_RULES, states_facts
from .places import name_of
from .truth import LiteralSolver, as_atom, literals_of, opposite
from .verdict import ASSUMED, Record, confirm, require


class _Without(Rewrite):
    """A fact with one of some predicate names holds only if it is not `gone`."""

    edits = True

    def __init__(self, names: Iterable[str], gone: str) -> None:
        self.names, self.gone = frozenset(names), gone

    def facts(self, variant: Variant, atoms: Iterable[str], block: Block) -> Iterable[str]:
        return [f"{atom} :- not {self.gone}({atom})" if name_of(atom) in self.names else atom for atom in atoms]

    def touches(self, statement: Statement) -> bool:
        return any(name in statement.code for name in self.names) and states_facts(statement)

    def rules(self, variant: Variant, rule: syntax.Rule, statement: Statement, block: Block) -> Iterable[syntax.Rule]:
        assert isinstance(rule.head, syntax.Atom)
        head = (hoister := Hoister()).literal(rule.head)
        stays = syntax.Atom(1, self.gone, (syntax.Function(head.name, head.arguments),))
        return [syntax.Rule("rule", head, (*hoister.equations, stays))]


class _EditedSolver(LiteralSolver):
    def met(self, literals: Sequence[str]) -> bool:
        """Whether an answer set meets the literals. If the variant has costs, it must be an optimal one."""
        having = last(self.variant.improving(None, self.assumed(literals), strategy="bb"))
        if having is None or not having.cost:
            return having is not None
        best = last(self.variant.improving(None, strategy="bb"))
        return best is not None and best.cost == having.cost


def _is_met(literals: Sequence[str], finding: Record, audit: Audit) -> bool:
    """Whether an answer set of the unedited program that counts for the finding meets the literals."""
    return _edited({}, audit, True).met(literals) if finding.get("optimal") else audit.oracle.possible(literals)


def _is_given(atom: Symbol, audit: Audit) -> bool:
    """Whether the atom is a true external, or is settled by grounding, as a fact is."""
    externals = audit.state.scenario.externals
    return (
        externals[atom] is not False
        if atom in externals
        else audit.oracle.variant.domain.literals.get(native.handle(atom), 0) < 0
    )


def _edited(
    values: Mapping[Symbol, bool],
    audit: Audit,
    optimal: bool = False,
    again: bool = False,
    constants: Mapping[str, str] = {},
) -> _EditedSolver:
    """The program in which these atoms are facts or true externals, or are not. It may take its steps `again`."""
    scenario, gone = audit.state.scenario, f"{audit.state.rules.prefix}gone"
    facts = {atom: true for atom, true in values.items() if atom not in scenario.externals}
    externals = {**scenario.externals, **{atom: true for atom, true in values.items() if atom not in facts}}
    stated = AddedFacts(native.handles([atom if true else Function(gone, [atom]) for atom, true in facts.items()]))
    without = _Without([atom.name for atom, true in facts.items() if not true], gone)
    state = audit.state._replace(scenario=scenario._replace(externals=externals))
    state = patched_state(state, (), constants) if constants else state
    bound = Bounded(MOST_RULES + 30 * len(audit.oracle.variant.domain.literals))

    def ground(state: ProgramState) -> Variant:
        return Variant(state, stated, without, bound, *[Costs()] * optimal)

    return _EditedSolver(Horizons(state, constants).last(state, ground)[0] if again else ground(state))


def _symbols(atoms: Sequence[str], where: str) -> list[Symbol]:
    for atom in atoms:
        confirm(as_atom(atom) == (atom, True), where, f"{atom} is no atom")
    return parse_atoms(atoms)


def _is_constant(text: str) -> bool:
    return bool(re.fullmatch(rf"{NAME}=-?[0-9]+", text))


def _confirm_constant(text: str, audit: Audit, where: str) -> str:
    """The name in a constant's present setting."""
    name, _, value = text.partition("=")
    confirm(audit.state.rules.program.constant(name) == value, where, f"{text} is not given")
    return name


def check_ways(how: Record, audit: Audit) -> None:
    """After each way's edits some answer set meets the goal, and without edits only the empty way does."""
    goal = literals_of(how["goal"])
    audit.unchecked.add("that each way is minimal, with the nearest numbers, and that none is missing")
    if not _can_repeat(how, audit):
        return
    with audit.unchecked.unless_quick("the ways to a goal"):
        met, empty = _is_met(goal, how, audit), [not (w["add"] or w["remove"] or w["set"]) for w in how["ways"]]
        right = empty == [True] if met else not any(empty)
        problem = "some answer set meets it already" if met else "no answer set meets it without edits"
        confirm(right or not (empty or how["complete"]), f"how {how['goal']}", problem)
        for number, way in enumerate([] if met else how["ways"], 1):
            where = f"how {how['goal']}, way {number}"
            facts, constants = [each for each in way["set"] if not _is_constant(each["from"])], {}
            for old, new in [(each["from"], each["to"]) for each in way["set"] if each not in facts]:
                name = _confirm_constant(old, audit, where)
                confirm(_is_constant(new) and new.startswith(f"{name}="), where, f"{new} is no value for {name}")
                constants[name] = new.partition("=")[2]
            values = dict.fromkeys(_symbols([*way["remove"], *[each["from"] for each in facts]], where), False)
            for atom in values:
                confirm(_is_given(atom, audit), where, f"it drops {atom}, which is not given")
            values |= dict.fromkeys(_symbols([*way["add"], *[each["to"] for each in facts]], where), True)
            optimal = bool(how.get("optimal"))
            works = any(_outcomes(values, goal, audit, optimal, constants))
            confirm(works, where, f"no {'optimal ' * optimal}answer set meets the goal after these edits")


def _can_repeat(finding: Record, audit: Audit) -> bool:
    edits = [edit for way in finding.get("ways", ()) for edit in way.get("edits", ())]
    if (finding.get("coverage") or {}).get("note") or any(edit["input"] == "assumption" for edit in edits):
        audit.unchecked.add(ASSUMED)
        return False
    return True


def _outcomes(
    values: Mapping[Symbol, bool], goal: Sequence[str], audit: Audit, optimal: bool, constants: Mapping[str, str] = {}
) -> Iterator[bool]:
    """Whether the edits meet the goal in the steps that were taken, and then in those that they lead to."""
    for again in [False, *[True] * Horizons.apply(audit.state)]:
        yield _edited(values, audit, optimal, again, constants).met(goal)


def _flipped(
    atoms: Iterable[str], audit: Audit, where: str, goal: Sequence[str] = (), optimal: bool = False
) -> Iterator[bool]:
    """The outcomes with some inputs edited. One with a number stays, since that may only take other values."""
    symbols = _symbols([atom for atom in atoms if not re.search(r"[(,=]-?\d+(?:[,)]|$)", atom)], where)
    return _outcomes({atom: not _is_given(atom, audit) for atom in symbols}, goal, audit, optimal)


def check_reasons(reasons: Record, audit: Audit) -> None:
    """With a reason's inputs as they are, no answer set lacks the atom: neither now, nor with the others all edited."""
    lacking = [opposite(reasons["atom"])]
    audit.unchecked.add("that each reason is minimal and holds under all edits, and that none is missing")
    if not reasons["sets"] or not _can_repeat(reasons, audit):
        return
    sets = [{literal.removeprefix("not ") for literal in each} for each in reasons["sets"]]
    inputs = set(reasons["irrelevant"]).union(*sets)
    with audit.unchecked.unless_quick("the reasons for an atom"):
        confirm(
            not _is_met(lacking, reasons, audit), f"reasons for {reasons['atom']}", "some answer set lacks the atom"
        )
        for number, (literals, atoms) in enumerate(zip(reasons["sets"], sets), 1):
            where = f"reason {number} for {reasons['atom']}"
            confirm(atoms.isdisjoint(reasons["irrelevant"]), where, "it has an input that is called irrelevant")
            for literal in literals:
                if _is_constant(literal):
                    _confirm_constant(literal, audit, where)
                    continue
                (atom,) = _symbols([literal.removeprefix("not ")], where)
                given = _is_given(atom, audit)
                confirm(given or literal.startswith("not "), where, f"{literal} is not given")
            lost = all(_flipped(sorted(inputs - atoms), audit, where, lacking, bool(reasons.get("optimal"))))
            confirm(not lost, where, "with the other inputs edited, some answer set lacks the atom")


def check_input_sets(conflicts: Sequence[Sequence[Record]], repairs: Sequence[Sequence[Record]], audit: Audit) -> None:
    """A conflict's inputs allow no answer set with the others all edited. Editing a repair's gives one."""
    audit.unchecked.add("that conflicts and repairs of inputs are minimal and complete, and those that change numbers")
    for member in (member for each in (*conflicts, *repairs) for member in each):
        require(member, "atoms", "an input")
    inputs = {atom for each in (*conflicts, *repairs) for member in each for atom in member["atoms"]}
    with audit.unchecked.unless_quick("conflicts and repairs of inputs"):
        for number, each in enumerate(conflicts, 1):
            others, where = inputs.difference(*[member["atoms"] for member in each]), f"conflict {number}"
            confirm(not all(_flipped(sorted(others), audit, where)), where, "its inputs allow an answer set")
        for number, each in enumerate(repairs, 1):
            atoms, where = [atom for member in each for atom in member["atoms"]], f"repair {number}"
            if not any(re.search(r"\d", atom) for atom in atoms):
                confirm(any(_flipped(atoms, audit, where)), where, "editing its inputs gives no answer set")
