"""Front: one answer set, and the questions that it can be asked."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar

from clingo import Symbol

from .._base import stack
from .._base.options import texts
from .._base.terms import respell
from .._errors import Interrupted, NoExplanation
from .._graph import Explanation
from .._program.answer_set import AnswerSet
from .._questions.explain import CountQuestion, ExplainQuestion
from .._report import Request, heading, rendered
from .._semantics.patterns import patterns_of, select, unknown
from .._session import KeptAnswer, Session

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from .._findings.best import Difference
    from .._findings.cost import CostItems
    from .._findings.letter import PlainLetter
    from .._findings.near import Replanned
    from .._findings.rules import RuleChecks
    from .._findings.why import Why
    from .._findings.why_not import WhyNot
    from .._questions.context import Question
    from .keywords import DocumentOptions, Path, QuestionOptions

Atoms = str | Symbol | Iterable[str | Symbol]

T = TypeVar("T")


class Answer:
    """An answer set. It is a snapshot: it stays usable after solving goes on, and from any thread.

    Iterating gives the atoms that clingo shows, and `in` tests any atom. The methods take atoms or patterns, and
    without one the command's default. Their keywords override the explainer's.
    """

    def __init__(self, session: Session, answer_set: AnswerSet, number: int, sought: Mapping[str, object] = {}) -> None:
        self.number = number
        self._session = session
        self._set = answer_set
        self._sought = sought
        """The keywords with which it was sought near a plan."""
        self._kept = KeptAnswer(answer_set, number)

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
    def assignment(self) -> dict[str, int | float | str]:
        """The values of the theory solver's variables. Empty without `theory=`."""
        theory = self._set.theory_model
        return dict(theory.assignment or {}) if theory else {}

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
        from .._render.formats.notebook import display_answer

        return display_answer(heading(self._kept, mute=self._session.options.muting), next(self.explanations(), None))

    def explain(self, *atoms: Atoms, **options: Unpack[QuestionOptions]) -> Explanation:
        """The first explanation. Raises `NoExplanation` for a false atom, or if the extensions exclude them all."""
        patterns = _patterns(atoms)
        for pattern in patterns:
            with stack.room():
                query = select(self._set, [pattern], False)
            if not (query.roots or query.terms):
                hint = unknown(pattern, self._set) or "why_not() says why"
                raise NoExplanation(f"{pattern} does not hold in this answer: {hint}")
        explanation = next(self._ask(ExplainQuestion(), options, patterns), None)
        if explanation is None:
            raise NoExplanation("the extensions exclude every explanation")
        return explanation

    def letter(self, *atoms: Atoms, **options: Unpack[QuestionOptions]) -> PlainLetter:
        """The letter of the first explanation, as data."""
        letter: PlainLetter = self.explain(*atoms, **options).letter()
        return letter

    def explanations(self, *atoms: Atoms, **options: Unpack[QuestionOptions]) -> Iterator[Explanation]:
        """Every explanation, each found when it is asked for. If no queried atom holds, that is the empty graph."""
        return self._ask(ExplainQuestion(), options, _patterns(atoms))

    def count(self, *atoms: Atoms, **options: Unpack[QuestionOptions]) -> int:
        """How many `explanations` would give. Only a `budget` that is set bounds it, and then raises `Interrupted`."""
        from decimal import Decimal

        found = next(
            self._ask(CountQuestion(), {"budget": self._session.options.budget or 0, **options}, _patterns(atoms))
        )
        if found.digits is None:
            raise Interrupted(f"the budget ended; there are at least {found.at_least or 0} explanations")
        return int(Decimal(found.digits))

    def why_not(self, atom: str | Symbol, **options: Unpack[QuestionOptions]) -> WhyNot:
        """Why an atom, or a goal such as `a, not b`, does not hold here, and whether another answer set meets it."""
        from .._questions.why_not import WhyNotQuestion

        return next(self._ask(WhyNotQuestion(str(atom)), options))

    def why_allowed(self, pattern: str | Symbol, **options: Unpack[QuestionOptions]) -> RuleChecks:
        """The constraints and bounds that mention the atoms, and what keeps each from rejecting this answer."""
        from .._questions.allowed.question import WhyAllowedQuestion

        return next(self._ask(WhyAllowedQuestion(str(pattern)), options))

    def rule(self, place: Path, line: int | None = None, **options: Unpack[QuestionOptions]) -> RuleChecks:
        """Whether the statements at `FILE:LINE` fire, and if not, the instances that come nearest."""
        from .._questions.allowed.question import RuleQuestion

        return next(self._ask(RuleQuestion(texts(place)[0] + ("" if line is None else f":{line}")), options))

    def why(self, atom: str | Symbol, **options: Unpack[QuestionOptions]) -> Why:
        """Whether the atom is forced, cheaper or free here, and why. For a false atom the result holds its why-not."""
        from .._questions.why import WhyQuestion

        return next(self._ask(WhyQuestion(str(atom), one=True), options))

    @cached_property
    def cost_items(self) -> CostItems:
        """The tuples that make up the cost, each with the instances that give it."""
        from .._questions.itemising import CostQuestion

        return next(self._ask(CostQuestion(), {}))

    @cached_property
    def difference(self) -> Replanned | None:
        """If this answer was sought near a plan: the changes from that, what it breaks, and why each is needed."""
        from .._questions.best.plan import PlanChangesQuestion

        return next(self._ask(PlanChangesQuestion(), self._sought)) if self._set.plan else None

    def compare(self, other: Answer, **options: Unpack[QuestionOptions]) -> Difference:
        """The changes that lead from this answer to another."""
        from .._questions.best.compare import CompareQuestion

        return next(other._ask(CompareQuestion(self._set), options))

    def render(
        self,
        format: str = "text",
        *atoms: Atoms,
        explanations: int = 1,
        count: bool = False,
        why_not: Atoms = (),
        **options: Unpack[DocumentOptions],
    ) -> str:
        """The document that the command would write for this answer alone."""
        keywords: dict[str, Any] = {"count": count, "why_not": why_not, **options}
        request = Request(format, explanations).asking(keywords)
        chosen = self._session.options.updated(keywords, one_question=True)
        return rendered(self._session, chosen._replace(explain=_patterns(atoms) or chosen.explain), request, self._kept)

    def _ask(self, question: Question[T], keywords: Mapping[str, object], patterns: Sequence[str] = ()) -> Iterator[T]:
        options = self._session.options.updated(keywords, one_question=True)
        with stack.room():
            for pattern in patterns:
                if pattern not in self._set.atoms:
                    patterns_of(pattern)  # so that a malformed one raises now, and not at the first result
        if patterns:
            options = options._replace(explain=tuple(patterns), explain_all=False)
        return self._session.ask(question, self._kept, options)


def _patterns(atoms: Iterable[Atoms]) -> tuple[str, ...]:
    return tuple(text for each in atoms for text in texts(each))
