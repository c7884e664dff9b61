"""Steps with theory atoms in their bodies in, whether one answer set with the model's atoms makes them all true out.

A document does not say which theory atoms are true. So each such rule is repeated, in a variant, with a head that
names its instance. Equal theory atoms are one to clingo, and no text is compared.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Mapping, Sequence

from ..._base.terms import parse, term_of
from ..._program.answer_set import AnswerSet
from ..._read.source import Block
from ..._variants.variant import Rewrite, Variant
from .probes import Probe
from .steps import Match
from .truth import Oracle


class _Repeated(Rewrite):
    """Some blocks get a rule for each of some probes, which derives an atom if the body holds."""

    def __init__(self, probes: Mapping[Block, set[Probe]]) -> None:
        self.probes = probes

    def facts(self, variant: Variant, atoms: Iterable[str], block: Block) -> Iterable[str]:
        name, parameters = f"{variant.prefix}body", term_of("", [*block.part.parameters])
        probes = self.probes.get(block, ())
        return [
            *atoms,
            *[f"{name}({p.number},{parameters},{term_of('', p.variables)}) :- {p.whole_body} " for p in probes],
        ]


def has_theory(matches: Sequence[Match]) -> bool:
    """Whether each ground rule that a step can stand for needs a theory atom."""
    return bool(matches) and all(m.instance.probe.derivation.body.theories for m in matches)


def first_false(steps: Sequence[Sequence[Match]], answer: AnswerSet) -> int | None:
    """The number of the first step whose theory atoms cannot hold together with those of the steps before it."""
    probes: dict[Block, set[Probe]] = {}
    for claim, instance in (match for matches in steps for match in matches):
        probes.setdefault(claim.place.block, set()).add(instance.probe)
    variant = Variant(answer.state, _Repeated(probes))
    true = set(answer.handles)
    model = [literal if atom in true else -literal for atom, literal in variant.domain.literals.items() if literal > 0]
    bodies = [variant.either([[x] for each in matches if (x := _literal(each, variant))]) for matches in steps]
    oracle = Oracle(variant)
    if oracle.possible(also=[*model, *bodies]):
        return None
    return bisect_left(range(len(steps)), True, key=lambda n: not oracle.possible(also=[*model, *bodies[: n + 1]]))


def _literal(match: Match, variant: Variant) -> int:
    parameters = term_of("", list(map(str, match.claim.grounding.parameters.values())))
    number, values = match.instance.probe.number, term_of("", list(match.instance.values))
    atom = parse(f"{variant.prefix}body({number},{parameters},{values})")
    return variant.literal(atom) if atom is not None else 0
