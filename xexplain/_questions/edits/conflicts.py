"""Finds the minimal sets of inputs that allow no answer set, and those that must be edited to get one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..._errors import Interrupted
from ..._findings.conflict import Conflict, Requirement
from ..._findings.edits import Claim, Way
from ..._findings.listing import Repair
from ..._graph import View
from ..._variants.variant import Opaque
from ..context import Context
from .claims import Claims, edits_of
from .inputs import Input, Inputs, are_named, atoms_after
from .numbers import Tightened
from .search import EditSearch

_STOPPED = {
    "ranges": "the ranges of the inputs have too many values to try them all",
    "inputs": "the inputs are too many to be searched together",
    "grounding": "with its inputs open, the program is too large to ground",
    "steps": "an edit may change the steps that the program takes, and not all of those were searched",
    "unconfirmed": "some edits that the search found did not work when they were made",
}


def over_inputs(context: Context) -> bool:
    """Whether conflicts and repairs are of inputs: some are named, or only the assumptions keep an answer set away."""
    state = context.state
    if are_named(state, context.options.inputs) or not state.scenario.assumptions:
        return are_named(state, context.options.inputs)
    with context.variant() as variant:
        variant.drop_assumptions()
        return variant.can_hold()


def input_conflicts(context: Context) -> Iterator[Conflict]:
    """Each minimal set that, left as it is, allows no answer set. It is only the empty one if no edit helps."""
    search, claims = _begin(context)
    for groups in search.within_budget(search.reasons()):
        conflict = _members([each for each, *_ in groups], claims, context)
        conflict.minimal = search.coverage.gap is None
        none = "No edit of the inputs gives one." if conflict.minimal else "No edit that gives one was found."
        conflict.note = None if groups else none
        yield conflict
    _end(search)


def input_repairs(context: Context) -> Iterator[Repair]:
    """Each minimal set to edit, fewest members first. A program with an answer set has only the empty one."""
    search, claims = _begin(context)
    tightened = (search.numbers.tightened(each, bounds=False) for each in search.ways(by_fact=True))
    for found in search.within_budget(each for each in tightened if search.confirmed(each.values)):
        values = found.values
        members = _members([each for each in search.inputs.all if each in values], claims, context)
        new = [(old, claims.claim(atom)) for old, atom in atoms_after(values).items() if atom and atom != old]
        told = ["; ".join(each.text) or each.atom for old, each in new if not (each.muted or old in members.muted)]
        members.note = f"This would do: {', and '.join(told)}.{_nearness(found)}" if told else None
        yield Repair(members, Way(edits_of(found, search.inputs.all, claims, claims)))
    _end(search)


def _nearness(found: Tightened) -> str:
    """What is known of nearer values, if a constant is the only number that changes."""
    numbers = [each for each in found.values if each.path]
    if [each.kind for each in numbers] != ["constant"] or abs(found.values[numbers[0]] - numbers[0].now) == 1:
        return ""
    if found.unproven:
        return f" Not every value nearer to {numbers[0].now} was decided, so one of those may do too."
    return f" No value of the range that is nearer to {numbers[0].now} would."


def _begin(context: Context) -> tuple[EditSearch, Claims]:
    inputs = Inputs(context.state, context.options.inputs, by_default=False)
    return EditSearch(context, inputs, ()), Claims(inputs.state, context.options.muting, inputs.facts, None)


def _end(search: EditSearch) -> None:
    """A listing that ends without an exception is complete."""
    coverage = search.coverage
    if coverage.gap == "budget":
        raise Interrupted("the time limit was reached")
    if coverage.gap:
        raise Opaque(coverage.note or _STOPPED[coverage.gap])


def _members(inputs: Sequence[Input], claims: Claims, context: Context) -> Conflict:
    told = [claims.claim(*each) for each in dict.fromkeys((each.atom, each.true) for each in inputs)]
    conflict = Conflict(map(_member, told))
    conflict.sentences = {str(each): each.text for each in told if each.text}
    conflict.muted = frozenset(each.atom for each in told if each.muted)
    conflict.view = View(full=context.options.full)
    return conflict


def _member(claim: Claim) -> Requirement:
    member = Requirement("input", claim.file, claim.line, claim.line, {}, str(claim), claim.text, (claim.atom,))
    return member._replace(text=(), redacted="a muted input") if claim.muted else member
