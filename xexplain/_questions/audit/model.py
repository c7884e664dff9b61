"""Makes a model of the program from symbols that come from elsewhere, or says why they are none."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import cached_property

from clingo import Symbol, SymbolType

from ..._base import deadline, native, progress
from ..._base.components import components
from ..._base.native import Handle
from ..._base.records import NamedTuple
from ..._base.terms import natural, signature
from ..._base.words import listed
from ..._errors import InputError, Interrupted, VerificationError
from ..._program.answer_set import AnswerSet
from ..._search.problem import Unfounded
from ..._search.prover import Prover
from ..._variants.variant import Opaque, Rewrite
from ..context import Context
from .completion import Assigned, Showing, Shows, complete, known_solver
from .fed import split_assignment


class FeedQuestion(NamedTuple):
    """Models from elsewhere, each as an answer that has a support graph of the kind that the semantics asks for."""

    models: Sequence[Sequence[Symbol]]
    name: str | None
    """Of the file that they came from."""

    def ask(self, context: Context) -> Iterator[AnswerSet]:
        auditor = Auditor(context, "a fed model")
        for symbols in self.models:
            with progress.stage("audit"):
                atoms, values = split_assignment(symbols, auditor.has_word)
                answer = auditor.model(native.handles(atoms), self.name, values=values)
                if not answer.stable:
                    check_support(answer, context.options.semantics == "supported", self.name)
            yield answer


class Auditor:
    """Judges models of the program as it stands. `purpose` names what is judged, for error messages."""

    def __init__(self, context: Context, purpose: str) -> None:
        context.snapshotter.ground_once(purpose)
        state = context.snapshotter.state()
        self._options, self.rules = context.options, state.rules
        self.state = state._replace(scenario=state.scenario._replace(assumptions=()))
        self._purpose, self._budget = purpose, context.budget

    @cached_property
    def showing(self) -> Showing:
        return self._showing()

    def _showing(self, *rewrites: Rewrite) -> Showing:
        try:
            return Showing(self.state, *rewrites)
        except Opaque as error:
            raise InputError(f"{self._purpose} cannot be checked: {error}") from None

    def has_word(self, name: str) -> bool:
        """Whether the program has a predicate or a term of this name."""
        return any(re.search(rf"(?<![\w'&]){name}\s*\(", each.code) for each in self.rules.program.sources)

    def model(
        self, fed: Sequence[Handle], name: str | None, whole: bool = False, values: Sequence[Symbol] = ()
    ) -> AnswerSet:
        """A classical model with the fed atoms: a stable one if there is one. `whole` says that none is left out.

        `values` are those of a theory's variables. Without a solver for that theory they are passed over.
        """
        solver = known_solver(self.state) if values else None
        pins = [Assigned(values, solver)] if solver else []
        showing, fed = self._showing(*pins) if pins else self.showing, list(dict.fromkeys(fed))
        answer = showing.matching(dict.fromkeys(fed), whole) or showing.variant.check(fed)
        answer = answer or self._completed(fed, name, whole, showing, pins)
        answer.stable = answer.stable is not False
        return answer

    def _completed(
        self, fed: Sequence[Handle], name: str | None, whole: bool, showing: Showing, pins: Sequence[Rewrite]
    ) -> AnswerSet:
        """The model that has the fed atoms, though no answer set shows just those. Raises if there is none."""
        shows, subject = Shows(self.rules), f"{name or 'this'} is" + " empty, which is" * (not fed and not whole)
        texts = dict(zip(self.state.spell(fed), fed))
        atoms = {text: handle for text, handle in texts.items() if self._is_atom(text, handle, shows, name)}
        shown = [handle for text, handle in texts.items() if text not in atoms or signature(text) in shows]
        shows.everything |= whole
        for atom in (str(symbol) for symbol, value in self.state.scenario.externals.items() if value):
            if atom not in atoms and signature(atom) in shows:
                raise VerificationError(f"{subject} no model: it lacks {atom}, an external that is true")
        try:
            with deadline.limit(self._budget):
                completion = complete(self.state, list(atoms.values()), shows, *pins)
        except Interrupted:
            deadline.check()
            raise VerificationError(
                f"{subject} no answer set, and --budget ended before what it breaks was found"
            ) from None
        if completion is None:
            theory = self.rules.program.theory.solver
            problem = (
                "it breaks a theory constraint"
                if theory
                else "the rules for the hidden atoms have no answer set with it"
            )
            raise VerificationError(f"{subject} no model: {problem}")
        answer, facts, full = completion.model, self.rules.facts, self._options.full
        missing = [atom for atom in facts if atom not in atoms and signature(atom) in shows]
        if completion.broken or missing:
            from .blame import Blame, lacking, refusal

            blame = Blame(completion, self._options)
            bare = [a for a in self.state.spell(completion.unsupported) if a not in facts and a not in answer.externals]
            breaches = [*blame.broken(), *lacking(answer, missing, full), *blame.unsupported(bare)]
            raise refusal(subject, breaches, full)
        if stable := showing.variant.check(answer.handles):
            if not fed or len(atoms) < len(texts):
                problem = "exactly these terms" if fed else "nothing, and what was fed is empty"
                raise VerificationError(f"no answer set with these atoms shows {problem}", name)
            return stable
        answer.stable, answer.cost, answer.shown_handles = False, (), shown
        return answer

    def _is_atom(self, text: str, handle: Handle, shows: Shows, name: str | None) -> bool:
        """Whether a fed symbol is an atom of the program, rather than a term that `#show` prints."""
        symbol = native.symbol(handle)
        named = symbol.type == SymbolType.Function and bool(symbol.name)
        if not named and not shows.terms:
            raise VerificationError(f"{text} is no atom, and the program shows no terms", name)
        return named and (not shows.terms or signature(text) in self.rules.predicates)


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
