"""Tells in a letter what would change a decision, and what it rests on."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import product

from ..._base.language import Language, Sentence, Value, with_number
from ..._base.terms import parse
from ..._findings.edits import Claim, Edit, How, Number, Reasons, WhatIf
from ..edit_words import amount
from ..letter import UNNAMED, Letter, Point, bulleted, sentence


def _claim(claim: Claim, letter: Letter) -> str:
    """A literal's sentences, or nothing."""
    if claim.muted:
        return ""
    if not (claim.text or (claim.true and claim.rule_text)):
        letter.lacks_atom(claim.atom, claim.true)
    return "; ".join(
        letter.translated(each).rstrip(".") for each in claim.text or (claim.rule_text if claim.true else ())
    )


def _edit(edit: Edit, letter: Letter) -> str:
    """What an edit asks for, or nothing if that cannot be said without an atom."""
    worded = edit.before.text and edit.after.text if edit.kind == "set" else edit.before.text or edit.after.text
    if edit.muted:
        return ""
    if not worded or (edit.input == "assumption" and not edit.before.text):
        letter.lacks_atom(edit.after.atom)
        return ""
    own, beside = _asked(edit, letter), edit.beside
    return (
        letter.words("{0} as well as {1}", own, _claim(beside, letter))
        if beside and beside.text and not beside.muted
        else own
    )


def _asked(edit: Edit, letter: Letter) -> str:
    words, number = letter.words, edit.number
    before, after = (_claim(each, letter) if each.text else "" for each in (edit.before, edit.after))
    if edit.input == "assumption":
        return words("give up the assumption {0}", before)
    if not number:
        return after or words("no longer: {0}", before)
    if phrase := _with_amount(edit, number, letter):
        return phrase
    if number.relation != "=" or before == after:
        return words("{0}, with a value of {1} (now {2})", after, amount(number, words), number.now)
    return words("{0} (instead of {1})", after, before)


def _with_amount(edit: Edit, number: Number, letter: Letter) -> str:
    """`a score of at least 620 (now 590)`, if a sentence tells the number in one place, as it is or by a formatter."""
    language = letter.language
    if not isinstance(edit.after.text[0], Sentence):  # an earlier release has saved it
        phrase = number.phrase and amount(number, letter.words).join(number.phrase)
        return letter.words("{0} (now {1})", phrase, number.now) if phrase else ""
    for old, new in product(edit.before.text, edit.after.text):
        if not (isinstance(old, Sentence) and isinstance(new, Sentence) and old.template == new.template):
            continue
        places = [place for place, pair in enumerate(zip(old.values, new.values)) if pair[0] != pair[1]]
        if len(places) == 1 and new.values[places[0]] == with_number(new.values[places[0]], number.value):
            value, values = new.values[places[0]], list(new.values)
            values[places[0]] = amount(number, letter.words, partial(_shown, value, language))
            return letter.words(
                "{0} (now {1})", language.sentence(new.template, values), _shown(value, language, number.now)
            )
    return ""


def _shown(like: Value, language: Language, number: int) -> str:
    return language.value(with_number(like, number))


def _all_of(words: Iterable[str], letter: Letter) -> Point:
    """Things that go together, as one entry. One without words is still mentioned, or the entry would be untrue."""
    every = list(words)
    named = [sentence(letter.words(", and ").join(filter(None, every)))] * any(every)
    return Point([*named, *[UNNAMED] * (not all(every))])


def _each(words: Sequence[str]) -> list[Point]:
    return [Point([sentence(each)]) for each in words if each] + [Point([UNNAMED])] * (not all(words))


def _limited(found: How | Reasons, letter: Letter, english: str) -> str:
    words = letter.words(english)
    return letter.words("{0} in the steps that were searched", words) if found.coverage.gap == "steps" else words


def how(found: How, letter: Letter) -> Iterator[Point]:
    """What all ways share, and then what is left of each."""
    words = letter.words
    goal = "; ".join(filter(None, [_claim(each, letter) for each in found.goal]))
    aim = words('For the outcome "{0}"', goal[0].upper() + goal[1:]) if goal else words("For that outcome")
    if not found.ways:
        none = (
            "{0}, no change would be enough"
            if found.complete
            else _limited(found, letter, "{0}, no change has been found")
        )
        yield Point([words(none, aim) + "."])
        return
    if not found.ways[0]:
        yield Point([words("{0}, nothing has to change.", aim)])
        return
    shared = found.shared
    rests = [_all_of([_edit(each, letter) for each in way if each not in shared], letter) for way in found.ways]
    if shared:
        points = _each([_edit(each, letter) for each in shared])
        needed = words("{0}, all of these are needed" if len(points) > 1 else "{0}, this is needed", aim)
        yield Point((), words("{0}:" if found.complete else "{0} in every way that we found:", needed), points, "all")
    if len(found.ways) > 1:
        lead = "With that, any one of these would do:" if shared else words("{0}, any one of these would do:", aim)
        yield Point((), lead, list(filter(None, rests)), "any")
    yield Point(["There may be other ways."] * (not found.complete))
    yield Point(["With further changes, other numbers may do too."] * (found.complete and found._has_spare_inputs))


def reasons(found: Reasons, letter: Letter) -> Iterator[Point]:
    """Each set of inputs that is enough, and those that played no part."""
    head = [sentence(_claim(found.subject, letter))] if found.standing == "always" else []
    sets = [_all_of([_claim(each, letter) for each in reason.inputs], letter) for reason in found.sets]
    if found.standing == "unsatisfiable":
        yield Point(["The requirements cannot all be met, so there is no outcome to give reasons for."])
    elif found.standing != "always":
        yield Point(["That outcome is not certain as things stand, so nothing is enough for it."])
    elif found.sets and not found.sets[0]:
        yield Point([*filter(None, head), _limited(found, letter, "That holds whatever the circumstances are") + "."])
    else:
        yield bulleted(
            list(filter(None, head)), sets, "Any one of these is enough for it:", "This is enough for it:", "any"
        )
    unused = [Point([sentence(words)]) for each in found.unused if (words := _claim(each, letter))]
    unused = unused if found.standing == "always" else []
    yield bulleted((), unused, "None of these played a part:", "This played no part:")
    yield Point(["There may be other reasons."] * (not found.complete))


def what_if(found: WhatIf, letter: Letter) -> Iterator[Point]:
    """The edits, and what the outcome gains and loses by them."""
    yield bulleted((), _each([_edit(each, letter) for each in found.edits]), "Suppose all of these:", "Suppose this:")
    # What is no term is the value of a theory's variable, such as x=7.
    values = {each.atom for each in (*found.gained, *found.lost) if "=" in each.atom and parse(each.atom) is None}
    gained, lost = ([each for each in some if each.atom not in values] for some in (found.gained, found.lost))
    changes = [Point([sentence(words)]) for each in gained if (words := _claim(each, letter))]
    changes += [
        Point([sentence(letter.words("No longer: {0}", words))]) for each in lost if (words := _claim(each, letter))
    ]
    changes += [
        Point([letter.words("The value of {0} is {1}.", *each.atom.rsplit("=", 1))])
        for each in found.gained
        if each.atom in values
    ]
    if found.after == "UNSATISFIABLE":
        yield Point(["Then the requirements cannot all be met."])
    elif found.after != "UNKNOWN" and found.before != "UNKNOWN":
        same = not (found.gained or found.lost) and found.before != "UNSATISFIABLE"
        same &= found.costs[0] == found.costs[1]
        head = "Then the outcome stays the same." if same else "Then the outcome changes."
        head = "Then nothing else changes." if same and found.shows_edits else head
        yield bulleted([head], changes, "It changes in all of these:")
