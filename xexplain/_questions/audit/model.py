"""Symbols from elsewhere in, a model of the program out, or else the reason why they are none."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from clingo import Symbol, SymbolType

from ..._base import native
from ..._base.components import components
from ..._base.native import Handle
from ..._base.terms import natural, signature
from ..._errors import InputError, VerificationError
from ..._program.answer_set import AnswerSet
from ..._render.captions import listed, requirement
from ..._search.problem import Problem, Unfounded
from ..._trace.tracer import Tracer
from ..._variants.variant import Opaque
from ..conflict.members import Members
from .completion import Completion, Showing, Shows

if TYPE_CHECKING:
    from ..._session import Session


class Auditor:
    """Judges models of the program as it stands."""

    def __init__(self, session: Session, purpose: str) -> None:
        session.ground_once(purpose)
        self._options = session.options
        self.rule_index = session.snapshotter.rule_index
        self._copied = (
            self.rule_index,
            session.snapshotter.scenario()._replace(assumptions=()),
            session.snapshotter.spell,
        )
        try:
            self.showing = Showing(*self._copied)
        except Opaque as error:
            raise InputError(f"{purpose} cannot be checked: {error}") from None

    def accept(self, symbols: Sequence[Symbol], name: str | None) -> AnswerSet:
        """The model, which has a support graph of the kind that the semantics asks for."""
        with self.rule_index.program.monitor.stage("audit"):
            answer = self.model(native.handles(symbols), name)
            if not answer.stable:
                check_support(answer, self._options.semantics == "supported", name)
            return answer

    def model(self, fed: Sequence[Handle], name: str | None, whole: bool = False) -> AnswerSet:
        """A classical model with the fed atoms: a stable one if there is one. `whole` says that none is left out."""
        answer = self.showing.matching(dict.fromkeys(fed), whole)
        if answer is not None:
            answer.stable = True
            return answer
        shows, spell = Shows(self.rule_index), self._copied[2]
        texts = dict(zip(spell(fed), fed))
        atoms = {text: handle for text, handle in texts.items() if self._is_atom(text, handle, shows, name)}
        shown = [handle for text, handle in texts.items() if text not in atoms or signature(text) in shows]
        shows.everything |= whole
        self._check_given(atoms, shows)
        completion = Completion(*self._copied, list(atoms.values()), shows)
        if completion.best is None:
            raise VerificationError("this is no model: the rules for the hidden atoms have no answer set with it", name)
        answer, broken = completion.best
        if broken:
            members = Members(completion, self._options)
            found = [members.describe(each) for each in broken[:100]]
            first = min(found, key=lambda each: (each.file is None, each.line or 0, natural(each.rule)))
            more = f"\n  and {len(broken) - 1:,} more" if len(broken) > 1 else ""
            what = "bounds of this choice" if first.kind == "bound" else first.kind
            lead = "" if first.file is None else f"it breaks {'the' if first.kind == 'bound' else 'this'} {what}:\n  "
            message = f"{name or 'this'} is no model: {lead}{requirement(first)}{more}"
            raise VerificationError(message, first.file, first.line)
        if self.showing.check(answer.handles):
            raise VerificationError("no answer set with these atoms shows exactly these terms", name)
        answer.stable, answer.cost, answer.shown_handles = False, (), shown
        return answer

    def _is_atom(self, text: str, handle: Handle, shows: Shows, name: str | None) -> bool:
        """Else it is a shown term."""
        symbol = native.symbol(handle)
        named = symbol.type == SymbolType.Function and bool(symbol.name)
        if not named and not shows.terms:
            raise VerificationError(f"{text} is no atom, and the program shows no terms", name)
        return named and (not shows.terms or signature(text) in self.rule_index.predicates)

    def _check_given(self, atoms: dict[str, Handle], shows: Shows) -> None:
        """Plain facts and true externals, which are no rules of the completion."""
        for atom, position in self.rule_index.facts.items():
            if atom not in atoms and signature(atom) in shows:
                source = self.rule_index.source_at(position)
                message = f"this is no model: it breaks this fact, which it lacks:\n  {atom}."
                raise VerificationError(message, source.name, source.line(position - source.base))
        for atom in (str(symbol) for symbol, value in self._copied[1].externals.items() if value):
            if atom not in atoms and signature(atom) in shows:
                raise VerificationError(f"this is no model: it lacks {atom}, an external that is true")


def check_support(answer: AnswerSet, cyclic: bool, name: str | None) -> None:
    """Raise unless the model is justified, or if `cyclic` supported."""
    tracer = Tracer(answer)
    tracer.trace(answer.texts)
    supports, wanted = tracer.supports, "supported" if cyclic else "justified"
    bare = sorted([atom for atom in answer.texts if not supports[atom]], key=natural)
    if bare:
        verb = "has no support: no rule with a true body derives it"
        verb = verb if len(bare) == 1 else "have no support: no rule with a true body derives them"
        raise VerificationError(f"the model is not {wanted}: {listed(bare, 20)} {verb}", name)
    try:
        labels = Problem(tracer, answer.texts, cyclic).first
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
