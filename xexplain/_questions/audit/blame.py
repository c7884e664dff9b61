"""Says all that some fed atoms break, folded to fit a screen."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby

from ..._base.options import Options
from ..._base.records import NamedTuple
from ..._base.terms import natural
from ..._base.words import counted, listed, printable
from ..._errors import VerificationError
from ..._findings.conflict import Requirement
from ..._program.answer_set import AnswerSet
from ..._search.problem import Unfounded
from ..._search.prover import Prover
from ..._semantics.body import Evaluator
from ..._semantics.voice import Voice
from ..._variants.variant import Switch
from ..conflict import Members, requirement_of, true_atoms
from .completion import Completion

MOST_STATEMENTS = 5
MOST_INSTANCES = 3
MOST_PROOF_LINES = 24
"""For all the statements together."""

_ORDER = ("constraint", "theory", "bound", "complement", "edge", "rule")
_NAMES = {"bound": "the bounds of this choice", "theory": "this theory constraint", "complement": "classical negation"}


class Breach(NamedTuple):
    """What a model does wrong by one statement."""

    claim: str
    lines: Sequence[str]
    file: str | None = None
    line: int | None = None


def refusal(subject: str, breaches: Sequence[Breach], full: bool) -> VerificationError:
    """The error has the place of the first breach. The others name their own."""
    first, shown = breaches[0], breaches if full else breaches[:MOST_STATEMENTS]
    lines = [f"{subject} no model: it {first.claim}:", *[f"  {line}" for line in first.lines]]
    for each in shown[1:]:
        lines.append(f"It also {each.claim}{f'  [{each.file}:{each.line}]' if each.file else ''}:")
        lines += [f"  {line}" for line in each.lines]
    if rest := breaches[len(shown) :]:
        places = listed([f"{each.file}:{each.line}" for each in rest if each.file], 4)
        lines.append(f"... and {counted(len(rest), 'more statement')}: {places}. --full prints them.")
    return VerificationError("\n".join(lines), first.file, first.line)


class Blame:
    """Tells how one completed model fails its program."""

    def __init__(self, completion: Completion, options: Options) -> None:
        self._model, self._variant, self._options = completion.model, completion.variant, options
        self._broken = [(literal, self._variant.switch(literal)) for literal in completion.broken]
        self._members, self._prover = Members(self._variant, options), Prover(self._model)
        self._voice = Voice(self._model, options.muting)

    def broken(self) -> list[Breach]:
        """One breach for each statement, constraints first. Only the first few have their instances worked out."""
        self._broken.sort(key=lambda each: (_statement(each[1]), natural(",".join(each[1].values))))
        groups = [list(group) for _, group in groupby(self._broken, lambda each: _statement(each[1]))]
        room = MOST_PROOF_LINES // max(1, min(len(groups), MOST_STATEMENTS))
        full = self._options.full
        return [self._breach(each, room, full or n < MOST_STATEMENTS) for n, each in enumerate(groups)]

    def _breach(self, group: Sequence[tuple[int, Switch]], room: int, told: bool) -> Breach:
        literals = [literal for literal, _ in group]
        first = self._members.describe(literals[0])
        claim = f"breaks {_NAMES.get(first.kind, f'this {first.kind}')}" + f" {len(group):,} times" * (len(group) > 1)
        lines: list[str] = []
        most = len(group) if self._options.full else MOST_INSTANCES * told
        for number, (literal, switch) in enumerate(group[:most]):
            atoms = self._body(switch)
            lines += map(printable, self._instance(self._members.describe(literal), switch, atoms))
            lines += self._proofs(atoms, room) if self._options.full or not number else ()
        if len(group) > most and told:
            values = self._values([switch for _, switch in group[most:]])
            lines.append(printable(f"... and {len(group) - most:,} more{values}"))
        return Breach(claim, lines, first.file, first.line)

    def _body(self, switch: Switch) -> list[str]:
        ground = requirement_of(switch, self._variant)
        if ground is None:
            return [switch.values[0], f"-{switch.values[0]}"]
        return true_atoms(Evaluator(self._model, ground.placed.call), ground.placed.rule.body, ground.bindings)

    def _instance(self, member: Requirement, switch: Switch, body: Sequence[str]) -> Iterator[str]:
        rule = (
            f"{' and '.join(member.atoms)} cannot both hold"
            if member.kind == "complement"
            else member.reading or member.rule
        )
        if any(map(self._voice.muted, (*body, *member.atoms))):
            rule = " ".join(switch.site.statement.code.split()) if switch.site else "an atom and its negation both hold"
        yield f"{'; '.join(member.text)}  [{rule}]" if member.text else rule
        if member.kind == "bound":
            chosen = [atom for atom in member.atoms if atom in self._model.atoms]
            named = ["; ".join(self._voice.text(a)) or a for a in chosen if not self._voice.muted(a)]
            yield f"  the model has {len(chosen) or 'none'} of its atoms" + f": {listed(named, 6)}" * bool(named)

    def _values(self, switches: Sequence[Switch]) -> str:
        """The values that the variables take in the instances that are not shown."""
        if self._options.muting or self._model.rules.annotations.get("mute"):
            return ""
        columns: dict[str, dict[str, None]] = {}
        for site, _, values in switches:
            for name, value in zip(site.requirement.variables if site and site.requirement else (), values):
                columns.setdefault(name, {})[value] = None
        told = [f"{name} = {listed(sorted(v, key=natural), 4)}" for name, v in columns.items() if name[0] != "#"]
        return f", with {'; '.join(told[:4])}" if told else ""

    def _proofs(self, atoms: Sequence[str], room: int) -> list[str]:
        """Why the atoms of a broken body hold. One that has no proof in this model is passed over."""
        proved = [atom for atom in dict.fromkeys(atoms) if not self._voice.muted(atom)]
        if not self._have_proof(proved):
            candidates, proved = proved[:MOST_PROOF_LINES], []
            for atom in candidates:
                proved += [atom] if self._have_proof([*proved, atom]) else []
        if not proved:
            return []
        options = self._options._replace(auto_tracing=self._options.auto_tracing or "all", annotated_only=False)
        for depth in [options.depth] if options.depth or options.full else (None, 4, 3, 2, 1):
            lines = [
                each for each in str(self._prover.first(proved, options._replace(depth=depth))).split("\n") if each
            ]
            if len(lines) <= room or options.full:
                break
        else:
            lines[room:] = [f"... and {counted(len(lines) - room, 'more line')}"]
        return [f"  {line}" for line in lines]

    def _have_proof(self, atoms: Sequence[str]) -> bool:
        try:
            self._prover.labels(atoms)
        except Unfounded:
            return False
        return True

    def unsupported(self, atoms: Sequence[str]) -> list[Breach]:
        """The fed atoms that nothing derives, however the hidden ones are filled in."""
        named = sorted([atom for atom in atoms if not self._voice.muted(atom)], key=natural)
        claim = f"has {counted(len(atoms), 'atom')} that no rule with a true body derives"
        return [Breach(claim, [printable(listed(named, len(named) if self._options.full else 8))])] if atoms else []


def lacking(model: AnswerSet, missing: Sequence[str], full: bool) -> list[Breach]:
    """The plain facts that a model has not, by file."""
    index, breaches = model.rules, []
    for source, group in groupby(missing, lambda atom: index.source_at(index.facts[atom])):
        atoms = list(group)
        claim = "breaks this fact, which it lacks" if len(atoms) == 1 else f"lacks {len(atoms):,} facts"
        most = len(atoms) if full else 6
        text = " ".join(f"{atom}." for atom in atoms[:most]) + f" ... and {len(atoms) - most:,} more" * (
            len(atoms) > most
        )
        breaches.append(Breach(claim, [printable(text)], source.name, source.line(index.facts[atoms[0]] - source.base)))
    return breaches


def _statement(switch: Switch) -> tuple[int, int]:
    """Constraints come first, since a model most often fails by those. Then comes the order of the source."""
    site = switch.site
    kind = "complement" if site is None else site.requirement.kind if site.requirement else "constraint"
    return _ORDER.index(kind), site.statement.position if site else 0
