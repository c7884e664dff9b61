"""Front: one answer set, and the questions that it can be asked."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from clingo import Symbol

from .._base.options import Options, texts
from .._base.terms import respell
from .._errors import NoExplanation
from .._graph import Explanation
from .._program.answer_set import AnswerSet
from .._render.writer import Heading
from .._search.prover import Prover
from .._semantics.patterns import Query, select, unknown
from .._session import Session

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from .._findings import WhyNot
    from .keywords import QuestionOptions

Atoms = str | Symbol | Iterable[str | Symbol]

_CHOOSING = ("explain_all", "prefer", "extensions", "engine", "distinct", "auto_tracing", "depth", "mute", "time_limit")


class Answer:
    """An answer set. It is a snapshot: it stays usable after solving goes on, and from any thread.

    Iterating gives the atoms that clingo shows, and `in` tests any atom. The methods take atoms or patterns, and
    without one the command's default. Their keywords override the explainer's.
    """

    def __init__(self, session: Session, answer_set: AnswerSet, number: int) -> None:
        self.number = number
        self._session = session
        self._set = answer_set
        self._stages: dict[Sequence[str], Prover] = {}

    @cached_property
    def atoms(self) -> tuple[str, ...]:
        """What clingo would print."""
        return tuple(self._set.shown)

    @cached_property
    def model(self) -> tuple[str, ...]:
        """Every true atom, shown or not."""
        return tuple(self._set.texts)

    @property
    def cost(self) -> tuple[int, ...]:
        return tuple(self._set.cost)

    @property
    def stable(self) -> bool:
        """False for a model that is only justified or supported."""
        return self._set.stable is not False

    def __iter__(self) -> Iterator[str]:
        return iter(self.atoms)

    def __contains__(self, atom: object) -> bool:
        return str(atom) in self._set.atoms or respell(str(atom)) in self._set.atoms

    def __repr__(self) -> str:
        return f"<Answer {self.number}: {' '.join(self.atoms[:8])}{' ...' * (len(self.atoms) > 8)}>"

    def __str__(self) -> str:
        return " ".join(self.atoms)

    def _repr_html_(self) -> str:
        from .._render.notebook import display_answer

        return display_answer(self._heading(False), next(self.explanations(), None))

    def explain(self, *atoms: Atoms, **options: Unpack[QuestionOptions]) -> Explanation:
        """The first explanation. Raises `NoExplanation` for a false atom, or if the extensions exclude them all."""
        patterns, chosen = _patterns(atoms), self._options(options)
        for pattern in patterns:
            if not self._query([pattern], chosen).roots:
                hint = unknown(pattern, self._set) or "why_not() says why"
                raise NoExplanation(f"{pattern} does not hold in this answer: {hint}")
        explanation = next(self._explanations(self._query(patterns, chosen), chosen), None)
        if explanation is None:
            raise NoExplanation("the extensions exclude every explanation")
        return explanation

    def explanations(self, *atoms: Atoms, **options: Unpack[QuestionOptions]) -> Iterator[Explanation]:
        """Every explanation, each found when it is asked for. If no queried atom holds, that is the empty graph."""
        chosen = self._options(options)
        return self._explanations(self._query(_patterns(atoms), chosen), chosen)

    def count(self, *atoms: Atoms, **options: Unpack[QuestionOptions]) -> int:
        """How many `explanations` would give."""
        chosen = self._options(options)
        return self._count(self._query(_patterns(atoms), chosen), chosen)

    def why_not(self, atom: str | Symbol, **options: Unpack[QuestionOptions]) -> WhyNot:
        """Why the atom is false here, and whether another answer set has it."""
        return self._why_not(str(atom), self._options(options))

    def render(
        self,
        format: str = "text",
        *atoms: Atoms,
        explanations: int = 1,
        count: bool = False,
        why_not: Atoms = (),
        **options: Unpack[QuestionOptions],
    ) -> str:
        """The document that the command would write for this answer alone."""
        from .._report import Request, rendered

        chosen = self._options(options)
        chosen = chosen._replace(explain=_patterns(atoms) or chosen.explain)
        return rendered(self._session, chosen, Request(format, explanations, count, texts(why_not)), self)

    def _options(self, values: QuestionOptions) -> Options:
        return self._session.options.updated(values, _CHOOSING)

    def _explaining(self, options: Options) -> Prover:
        if options.mute not in self._stages:
            self._stages.setdefault(options.mute, self._session.explaining(self._set, options))
        return self._stages[options.mute]

    def _heading(self, audits: bool) -> Heading:
        answer = self._set
        return Heading(
            self.number, answer.shown, answer.cost, answer.stable, answer.hidden if audits else (), answer.call
        )

    def _query(self, patterns: Sequence[str], options: Options, annotated_only: bool = False) -> Query:
        everything = options.explain_all and not patterns
        patterns = () if everything else patterns or options.explain
        return select(self._explaining(options).sentences, patterns, everything, annotated_only)

    def _explanations(self, query: Query, options: Options) -> Iterator[Explanation]:
        explaining = self._explaining(options)
        found = explaining.explanations(query, options)
        while True:
            with explaining.lock, self._session.monitor.limit(options.time_limit):
                explanation = next(found, None)
            if explanation is None:
                return
            yield explanation

    def _count(self, query: Query, options: Options) -> int:
        explaining = self._explaining(options)
        with explaining.lock, self._session.monitor.limit(options.time_limit):
            return explaining.count(query, options)

    def _why_not(self, atom: str, options: Options) -> WhyNot:
        explaining = self._explaining(options)
        with explaining.lock, self._session.monitor.limit(options.time_limit):
            return self._session.diagnosis(self._set).why_not(atom, explaining, options)


def _patterns(atoms: Iterable[Atoms]) -> tuple[str, ...]:
    return tuple(text for each in atoms for text in texts(each))
