"""Looks for a shortage among a variant's requirements, and tells it by their source statements."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from ..._base import deadline, progress
from ..._base.deadline import GRACE_SECONDS
from ..._base.records import NamedTuple
from ..._base.terms import Signature, slashed
from ..._findings.shortage import Share, Shortage
from ..._read.syntax import Disjunction, mentioned
from ..._semantics.predicates import Predicates
from ..._variants.circuit import Circuit
from ..._variants.slices import GroundProgram
from ..._variants.variant import Variant
from ..context import Context
from ..shortage import Certificate, Summand, certificate_of
from .members import Members, folded


class Counted(NamedTuple):
    """A shortage, and the assumed literals that it rests on."""

    shortage: Shortage
    literals: set[int]


def count(variant: Variant, program: GroundProgram, assumed: Sequence[int], context: Context) -> Counted | None:
    """A shortage among some switches and other literals. `program` has observed the variant's grounding."""
    with progress.stage("shortage"):
        circuit = variant.kept[Circuit] = Circuit(variant, program)
        found = certificate_of(circuit, filter(None, assumed))
        if found is None:
            return None
        with deadline.grace(GRACE_SECONDS / 2):
            shortage = _described(found, Members(variant, context.options))
    return Counted(shortage, {source for term in found.terms for source in term.sources})


def _described(found: Certificate, members: Members) -> Shortage:
    domain, atoms = members.domain, {atom for term in found.terms for atom in term.atoms}
    chosen = [each for each in domain.predicates if not each[0].startswith(members.variant.prefix)]
    chosen = [each for each in chosen if not atoms.isdisjoint(domain.members(each).values())]
    needs, allows = [x for x in found.terms if x.least > 0], [x for x in found.terms if x.least <= 0]
    demands = (
        *_shares(needs, members),
        *_disjunctions([x.least * x.times for x in needs if not x.sources], chosen, members),
    )
    shortage = Shortage(found.needed, found.available, demands, tuple(_shares(allows, members)), found.in_all)
    shortage.predicates = tuple(slashed(each) for each in chosen if not members.voice.mutes_all(each))
    shortage.weighted, shortage.minimal = found.weighted, found.minimal
    shortage.muted = _rests_on_muted([each for term in found.terms for each in term.sources], chosen, members)
    shortage.given = any(literal < 0 for each in chosen for literal in domain.members(each).values())
    return shortage


def _shares(terms: Iterable[Summand], members: Members) -> Iterator[Share]:
    """One for each statement. A bound that rests on several counts for the most direct one."""
    switches: dict[int, None] = {}
    bounds: dict[int, list[tuple[Summand, list[int]]]] = {}
    for term in terms:
        written = [each for each in term.sources if each in members.variant.switches and members.switch(each).site]
        switches.update(dict.fromkeys(written))
        if written and term.least:
            site = members.switch(written[0]).site
            bounds.setdefault(id(site), []).append((term, [x for x in written if members.switch(x).site is site]))
    ordered = members.in_order(switches)
    for alike in folded(members, ordered):
        first = ordered[alike.members[0]]
        own = bounds.get(id(members.switch(first).site), [])
        amounts = Counter(abs(term.least) * term.times for term, _ in own)
        if len(own) == 1:  # its own number is the one that the reader finds in the source
            amounts = Counter({abs(own[0][0].least): own[0][0].times})
        varying = {name for _, instances in own for name in _varying(instances, members)}
        values = {name: each for name, each in alike.values.items() if name not in varying}
        each = next(iter(amounts)) if len(amounts) == 1 else None
        total = sum(amount * times for amount, times in amounts.items())
        assert alike.file and alike.line and alike.end_line
        place = alike.file, alike.line, alike.end_line
        yield Share(*place, alike.rule, total, amounts.total(), each, values, members.describe(first).text)


def _varying(switches: Sequence[int], members: Members) -> list[str]:
    """The variables that have several values among some instances of one rule."""
    rows = [each.bindings for each in map(members.ground, switches) if each]
    return [name for name in rows[0] if any(row[name] != rows[0][name] for row in rows)]


def _disjunctions(amounts: Sequence[int], chosen: Sequence[Signature], members: Members) -> Iterator[Share]:
    """A disjunction demands an atom without being a requirement. The first that derives such atoms gets the amount."""
    rules = [placed for each in chosen for placed in members.variant.rules.deriving(each)] if amounts else []
    for statement in dict.fromkeys(each.statement for each in rules if isinstance(each.rule.head, Disjunction)):
        text = "…" if members.voice.may_mute(statement) else statement.one_line
        yield Share(*statement.place, text, sum(amounts), len(amounts), amounts[0] if len(set(amounts)) == 1 else None)
        amounts = ()


def _rests_on_muted(literals: Iterable[int], chosen: Sequence[Signature], members: Members) -> bool:
    """Whether a bound, a weight or an option may come from a muted atom or body."""
    if not members.voice.mutes:
        return False
    rules = members.variant.rules
    sites = [members.switch(each).site for each in literals if each in members.variant.switches]
    statements = {site.statement for site in sites if site}
    own = [each for statement in statements for rule in statement.rules for each in mentioned(rule)]
    below = Predicates(rules).below([*own, *chosen])
    statements.update(placed.statement for each in below for placed in rules.deriving(each))
    return any(map(members.voice.may_mute, statements))
