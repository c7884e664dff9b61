"""Symbols from elsewhere in, a model of the program out, or else the reason why they are none."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property

from clingo import Symbol, SymbolType

from ..._base import native, progress
from ..._base.components import components
from ..._base.native import Handle
from ..._base.records import NamedTuple
from ..._base.terms import natural, signature
from ..._base.words import listed
from ..._errors import InputError, VerificationError
from ..._program.answer_set import AnswerSet
from ..._search.problem import Unfounded
from ..._search.prover import Prover
from ..._variants.variant import Opaque
from ..conflict.members import Members
from ..context import Context
from .completion import Showing, Shows, complete


class FeedQuestion(NamedTuple):
    """Models from elsewhere, each as an answer that has a support graph of the kind that the semantics asks for."""

    models: Sequence[Sequence[Symbol]]
    name: str | None
    """Of the file that they came from."""

    def ask(self, context: Context) -> Iterator[AnswerSet]:
        auditor = Auditor(context, "a fed model")
        for symbols in self.models:
            with progress.stage("audit"):
                answer = auditor.model(native.handles(symbols), self.name)
                if not answer.stable:
                    check_support(answer, context.options.semantics == "supported", self.name)
            yield answer


class Auditor:
    """Judges models of the program as it stands. `purpose` names what is judged, for error messages."""

    def __init__(self, context: Context, purpose: str) -> None:
        context.snapshotter.ground_once(purpose)
        state = context.snapshotter.state()
        self._options, self.rule_index = context.options, state.rule_index
        self.state = state._replace(scenario=state.scenario._replace(assumptions=()))
        self._purpose = purpose

    @cached_property
    def showing(self) -> Showing:
        try:
            return Showing(self.state)
        except Opaque as error:
            raise InputError(f"{self._purpose} cannot be checked: {error}") from None

    def model(self, fed: Sequence[Handle], name: str | None, whole: bool = False) -> AnswerSet:
        """A classical model with the fed atoms: a stable one if there is one. `whole` says that none is left out."""
        answer = self.showing.matching(dict.fromkeys(fed), whole)
        if answer is not None:
            answer.stable = True
            return answer
        shows, spell = Shows(self.rule_index), self.state.spell
        texts = dict(zip(spell(fed), fed))
        atoms = {text: handle for text, handle in texts.items() if self._is_atom(text, handle, shows, name)}
        shown = [handle for text, handle in texts.items() if text not in atoms or signature(text) in shows]
        shows.everything |= whole
        self._check_given(atoms, shows)
        completion = complete(self.state, list(atoms.values()), shows)
        if completion is None:
            raise VerificationError("this is no model: the rules for the hidden atoms have no answer set with it", name)
        answer, variant, broken = completion
        if broken:
            members = Members(variant, self._options)
            found = [members.describe(each) for each in broken[:100]]
            first = min(found, key=lambda each: (each.file is None, each.line or 0, natural(each.rule)))
            more = f"\n  and {len(broken) - 1:,} more" if len(broken) > 1 else ""
            what = "bounds of this choice" if first.kind == "bound" else first.kind
            lead = "" if first.file is None else f"it breaks {'the' if first.kind == 'bound' else 'this'} {what}:\n  "
            rule = f"{' and '.join(first.atoms)} cannot both hold" if first.kind == "complement" else first.rule
            message = f"{name or 'this'} is no model: {lead}{rule}{more}"
            raise VerificationError(message, first.file, first.line)
        if self.showing.variant.check(answer.handles):
            raise VerificationError("no answer set with these atoms shows exactly these terms", name)
        answer.stable, answer.cost, answer.shown_handles = False, (), shown
        return answer

    def _is_atom(self, text: str, handle: Handle, shows: Shows, name: str | None) -> bool:
        """Whether a fed symbol is an atom of the program, rather than a term that `#show` prints."""
        symbol = native.symbol(handle)
        named = symbol.type == SymbolType.Function and bool(symbol.name)
        if not named and not shows.terms:
            raise VerificationError(f"{text} is no atom, and the program shows no terms", name)
        return named and (not shows.terms or signature(text) in self.rule_index.predicates)

    def _check_given(self, atoms: dict[str, Handle], shows: Shows) -> None:
        """Raise if a plain fact or a true external is missing. The completion has no rule for those."""
        for atom, position in self.rule_index.facts.items():
            if atom not in atoms and signature(atom) in shows:
                source = self.rule_index.source_at(position)
                message = f"this is no model: it breaks this fact, which it lacks:\n  {atom}."
                raise VerificationError(message, source.name, source.line(position - source.base))
        for atom in (str(symbol) for symbol, value in self.state.scenario.externals.items() if value):
            if atom not in atoms and signature(atom) in shows:
                raise VerificationError(f"this is no model: it lacks {atom}, an external that is true")


def check_support(answer: AnswerSet, cyclic: bool, name: str | None) -> None:
    """Raise unless the model is justified, or if `cyclic` supported."""
    prover = Prover(answer, cyclic)
    supports, wanted = prover.supports(answer.texts), "supported" if cyclic else "justified"
    bare = sorted([atom for atom in answer.texts if not supports[atom]], key=natural)
    if bare:
        verb = "has no support: no rule with a true body derives it"
        verb = verb if len(bare) == 1 else "have no support: no rule with a true body derives them"
        raise VerificationError(f"the model is not {wanted}: {listed(bare, 20)} {verb}", name)
    try:
        labels = prover.labels(answer.texts)
        stalled = {atom for atom, support in labels.items() if support.circular is not None}
        stalled.update([premise for atom in stalled for premise in labels[atom].circular or ()])
    except Unfounded as error:
        stalled = set(error.atoms)
    if not stalled:
        return
    below = {atom: [p for each in supports[atom] for p in each.premises if p in stalled] for atom in stalled}
    lowest = sorted(components(sorted(stalled), below.__getitem__)[0], key=natural)
    shared = [s for atom in lowest for s in supports[atom] if s.origin.kind == "disjunction"]
    if not cyclic and any(below[atom] for atom in lowest) and not any(stalled.isdisjoint(s.premises) for s in shared):
        loop = (
            f"{lowest[0]} supports only itself" if len(lowest) == 1 else f"{listed(lowest, 20)} support only each other"
        )
        raise VerificationError(f"the model is not justified: {loop}, an unfounded loop", name)
    message = f"{listed(lowest, 20)} has no support of its own: each ground disjunction supports only one of its atoms"
    raise VerificationError(f"the model is not {wanted}: {message}", name)
