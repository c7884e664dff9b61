"""Composes a letter from points. It says each thing once, in one language, and notes the sentences that are lacking."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING

from .._base.language import ENGLISH, Language, Sentence
from .._base.records import NamedTuple
from .._base.terms import split, term_of

if TYPE_CHECKING:
    from .._findings.grounds import Circumstances
    from .._findings.letter import PlainLetter, PlainPoint

MOST_POINTS = 10
"""Of the points of one list, so many are told unless the view is full."""
MOST_GROUNDS = 40
"""The same for a list that states literals, as the grounds of a refusal do."""
MOST_SENTENCES = 8
"""The same for the sentences of one entry. A paragraph of its own may have three times as many."""
UNNAMED = "There is a further point that is not named here."


class Point(NamedTuple):
    """A draft of a `PlainPoint`. Our fixed words are given in English, and translated when it is finished."""

    sentences: Sequence[str]
    lead: str = ""
    below: Sequence[Point] = ()
    relation: str | None = None
    literals: Sequence[str] = ()

    def __bool__(self) -> bool:
        return bool(self.sentences or self.below)


class Letter:
    """What one result has said so far. `examine` asks the result's answer set, if it still has one."""

    def __init__(
        self,
        full: bool = False,
        language: Language = ENGLISH,
        examine: Callable[[str, str | None], Circumstances] | None = None,
    ) -> None:
        self.full, self.language, self.examine = full, language, examine
        self.words = language.words
        self.lacking: dict[str, None] = {}
        """A message to the program's author for each sentence that would have been used, and for what was cut."""
        self._said: set[str] = set()
        if language.file and UNNAMED not in language.messages and language.locale.partition("_")[0] != "en":
            self.warn(f"{language.file}: warning: the words that join the sentences are not translated")

    def warn(self, message: str) -> None:
        self.lacking[message] = None

    def translated(self, text: str) -> str:
        """A program's sentence in the letter's language."""
        if not isinstance(text, Sentence):
            return text
        if self.language.file and text.template not in self.language.messages:
            self.warn(f'{self.language.file}: warning: there is no translation of "{text.template}"')
        return self.language.sentence(text.template, text.values)

    def again(self, texts: Iterable[str]) -> list[str]:
        """The texts as sentences, whether they have been said or not. They count as said from now on."""
        found = [each for each in dict.fromkeys(map(sentence, map(self.translated, texts))) if each]
        self._said.update(found)
        return found

    def new(self, texts: Iterable[str]) -> list[str]:
        """The same for those that have not been said yet."""
        return self.again([each for each in texts if sentence(self.translated(each)) not in self._said])

    def lacks_atom(self, atom: str, true: bool = True) -> None:
        name, arguments = split(atom)
        pattern = term_of(name, [f"X{place}" for place in range(1, len(arguments) + 1)])
        annotation = f'%!{"trace" if true else "trace_not"} {{{pattern}, "..."}}.'
        self.warn(f"warning: no sentence says that {pattern} is {'true' if true else 'false'}: add {annotation}")

    def lacks_rule(self, file: str | None, line: int | None) -> None:
        if file:
            self.warn(f'{file}:{line}: warning: this rule has no sentence: add %!trace_rule {{"..."}}.')

    def joined(self, points: Iterable[Point], alone: bool = False) -> Point:
        """Points without lists as one, as far as they fit into an entry, or if it stands `alone` into a paragraph."""
        sentences, literals = list[str](), list[str]()
        for point in filter(None, points):
            if len(sentences) >= MOST_SENTENCES * (3 if alone else 1) and not self.full:
                self.warn("info: the letter leaves out some sentences of detail; --full prints them")
                break
            sentences += point.sentences
            literals += point.literals
        return Point(sentences, literals=literals)

    def finished(self, paragraphs: Iterable[Point]) -> PlainLetter:
        """The letter of these paragraphs. Its outcome is the first thing that they say."""
        from .._findings.letter import PlainLetter

        first, *rest = [*filter(None, paragraphs)] or [Point(())]
        outcome = self.words(first.sentences[0] if first.sentences else first.lead)
        opening = [first._replace(sentences=first.sentences[1:])]
        if not (opening[0].sentences or first.lead):
            opening = [*first.below]
        points = [self._finished(each) for each in (*opening, *rest) if each]
        return PlainLetter(outcome, tuple(points), any(opening))

    def _finished(self, point: Point) -> PlainPoint:
        from .._findings.letter import PlainPoint

        told = self.joined([Point([each]) for each in point.sentences], alone=True).sentences
        limit = MOST_GROUNDS if any(each.literals for each in point.below) else MOST_POINTS
        below = point.below if self.full or len(point.below) <= limit + 1 else point.below[:limit]
        points = [self._finished(each) for each in below]
        if left := len(point.below) - len(below):
            words = "There are {0} further points, which are left out."
            if UNNAMED in point.below[-1].sentences:
                words = "There are at least {0} further points, which are left out."
            points.append(PlainPoint(self.words(words, left), withheld=True))
        lead = self.words(point.lead) if points else ""
        text = " ".join(map(self.words, told)) or lead
        literals = tuple(dict.fromkeys(point.literals))
        return PlainPoint(text, point.relation if points else None, tuple(points), UNNAMED in told, literals, lead)


def sentence(text: str) -> str:
    """The text with a capital at its start and a full stop at its end."""
    text = text.strip()
    return text and text[0].upper() + text[1:] + "." * (text.rstrip("\"')")[-1:] not in ".!?:")


def bulleted(
    sentences: Sequence[str], points: Iterable[Point], lead: str, alone: str = "", relation: str | None = None
) -> Point:
    """Sentences above a list. A list of one entry is told in the same paragraph, after the words `alone`."""
    entries = list(filter(None, points))
    if len(entries) != 1:
        return Point(sentences, lead, entries, relation)
    return entries[0]._replace(sentences=[*sentences, *filter(None, [alone]), *entries[0].sentences])
