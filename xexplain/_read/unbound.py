"""Says why clingo finds some variables unsafe, and proposes edits that would bind them. None is checked here."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher

from .error_words import PLURAL, SINGULAR, WORDS, joined
from .rough import TOKEN, Stretch, Vocabulary, is_name, is_variable, stretches
from .slips import Slip, edit, lowered, occurrences


class UnsafeVariables:
    """The unsafe variables of one statement. Costs are on the scale of `slips.py`."""

    def __init__(self, text: str, names: Sequence[str], vocabulary: Vocabulary) -> None:
        # A variable that is assigned is unsafe only because the others are.
        names = [each for each in names if not re.search(rf"(?<![\w']){each}\s*=\s*[^=\s]", text)] or names
        self._text, self._names, self._vocabulary = text, names, vocabulary
        self._all = list(stretches(text))
        self._uses = {name: [each for each in self._all if name in TOKEN.findall(each.text)] for name in names}

    def told(self, advice: str = "") -> str:
        """The cause in words, and then what to do."""
        causes: dict[tuple[str, str, str], list[str]] = {}
        for name in self._names:
            causes.setdefault(self._cause(name), []).append(name)
        sentences = []
        for (key, binder, user), names in causes.items():
            words = {"names": joined(names), "binder": binder, "user": user}
            words |= PLURAL if names[1:] else SINGULAR
            cause = WORDS[key].format(**words)
            sentences.append(
                WORDS["unsafe several" if names[1:] else "unsafe"].format(names=joined(names), cause=cause)
            )
        return "; ".join(filter(None, [*sentences, advice]))

    def _cause(self, name: str) -> tuple[str, str, str]:
        uses = self._uses[name]
        outside = [each for each in uses if not each.in_braces]
        body = [each for each in uses if (each.in_body or each.before in (":", ",")) and each.text != name]
        if name == "_":
            return "anonymous", "", ""
        if outside and (binder := self._binder(name)):
            return "local", " ".join(binder.text.split()), " ".join(outside[0].text.split())
        if body and all(each.negated for each in body):
            return "negated" if body == uses else "negated in body", "", ""
        return "compared" if any(re.search(r"[<>=+*/\\|-]", each.text) for each in body) else "unbound", "", ""

    def _binder(self, name: str) -> Stretch | None:
        """A positive atom with the variable in a condition between braces."""
        inside = [each for each in self._uses[name] if each.in_braces and each.atom and not each.negated]
        return next((each for each in inside if each.before in (":", ",")), None)

    def slips(self) -> Iterator[Slip]:
        """Each edit with the whole sentence for it."""
        for slip in [*self._bindings(), *self._constants(), *[s for n in self._names for s in self._of_one(n)]]:
            yield slip._replace(words=self.told(slip.words))

    def _constants(self) -> Iterator[Slip]:
        """A capital on a constant is likely if the program has that constant, or if the statement is a fact."""
        known = {name for name, arity, _ in self._vocabulary.signatures if not arity}
        known |= set(map(lowered, re.findall(r"#const\s+(\w+)", self._vocabulary.text)))
        lower = {name: lowered(name) for name in self._names}
        fact = len(self._all) == 1 and not self._all[0].in_body
        for chosen in ([name for name in lower if lower[name] in known], [name for name in lower if name != "_"]):
            patches = [edit(*each.span(), lower[name]) for name in chosen for each in occurrences(name, self._text)]
            sure, words = all(lower[name] in known for name in chosen), all(len(name) > 2 for name in chosen)
            if patches and (sure or (fact and words)):
                advice = WORDS["constant"].format(new=joined([lower[name] for name in chosen]))
                yield Slip(1 if sure and (words or len(patches) == 1) else 1.9, advice, patches)

    def _of_one(self, name: str) -> Iterator[Slip]:
        text, uses, own = self._text, self._uses[name], occurrences(name, self._text)
        tokens = TOKEN.findall(text)
        for other in [each for each in dict.fromkeys(tokens) if each != name][:60]:
            theirs = occurrences(other, text)
            likeness = SequenceMatcher(None, name.lower(), other.lower()).ratio()
            if is_name(other) and likeness == 1 and not text.startswith("(", theirs[0].end()):
                yield Slip(1, WORDS["lower"].format(old=other, new=name), [edit(*e.span(), name) for e in theirs])
            elif is_variable(other):
                lone = len(own) == len(theirs) == 1
                near = likeness > (0.6 if min(len(name), len(other)) > 1 else 0.9) or sorted(name) == sorted(other)
                cost = 2.2 - likeness if near else 4.2 - likeness - lone
                for old, new, places in ((name, other, own), (other, name, theirs)):
                    if len(places) == 1 and (near or lone or old == other):
                        usual = self._vocabulary.text.lower().count(new.lower()) + len(new) / 100
                        words = WORDS["misspelt"].format(old=old, new=new)
                        yield Slip(cost + 0.1 / (1 + usual), words, [edit(*places[0].span(), new)])
        for empty in re.finditer(r"(?<=\w\()(?=\))", text):
            yield Slip(1.5, WORDS["term"].format(new=name), [edit(*empty.span(), name)])
        if len(own) == 1 and uses and uses[0].negated:
            yield Slip(3.6, WORDS["any"], [edit(*own[0].span(), "_")])
        outside, binder = [each for each in uses if not each.in_braces], self._binder(name)
        if binder and outside and all(each.in_body and each.before != "}" and each.after != "{" for each in outside):
            moved, end = ", ".join(each.text for each in outside), self._end_of_element(binder)
            patches = [edit(end, end, f", {moved}"), *[edit(*self._with_separator(each), "") for each in outside]]
            advice = WORDS["move"].format(old=" ".join(moved.split()))
            yield Slip(2.5 if binder.in_body else 1.5, advice, patches, (outside[0].start, outside[0].end))

    def _with_separator(self, literal: Stretch) -> tuple[int, int]:
        """What to delete so that a body loses this literal."""
        if literal.before == ":-" and literal.after != ".":
            return literal.start, next((each.start for each in self._all if each.start > literal.end), literal.end)
        return len(self._text[: self._text.rfind(literal.before, 0, literal.start)].rstrip()), literal.end

    def _end_of_element(self, inside: Stretch) -> int:
        return next((each.end for each in self._all if each.start >= inside.start and each.after in ";}"), inside.end)

    def _bindings(self) -> Iterator[Slip]:
        """Add an atom for each variable: to its condition if it is local, and otherwise to the body."""
        domains = {name: found for name in self._names if (found := self._domain(name))}
        stops = occurrences(".", self._text)
        if domains and stops:
            first = next(iter(domains))
            local = all(each.in_braces for each in self._uses[first])
            end = self._end_of_element(self._uses[first][0]) if local else len(self._text[: stops[0].start()].rstrip())
            atoms = ", ".join(atom for _, atom in domains.values())
            cost = max(cost for cost, _ in domains.values())
            advice = WORDS["bind" if cost <= 2 else "perhaps bind"].format(
                new=atoms, **PLURAL if len(domains) > 1 else SINGULAR
            )
            for rank, separator in enumerate([", ", " : "] if local else [", ", " :- ", "; ", " : "]):
                patch = edit(end, end, separator + atoms)
                yield Slip(cost + rank / 100, advice, [patch], occurrences(first, self._text)[0].span())

    def _domain(self, name: str) -> tuple[float, str] | None:
        """The atom that most likely lists a variable's values: it has the variable's name, or shares its values."""
        values, ranked = self._vocabulary.values, []
        atoms = [(each, atom) for each in self._uses[name] if (atom := each.atom)]
        own = {(atom[0], len(atom[1]), at) for _, atom in atoms for at, term in enumerate(atom[1]) if term == name}
        seen = set().union(*[values.get(each, ()) for each in own]) - {name}
        seen -= {each for each in seen if is_variable(each)}
        useless = {atom[0] for each, atom in atoms if each.negated or not (each.in_body or each.before in ":,")}
        useless |= {atom[0] for each in self._all[:1] if not each.in_body and (atom := each.atom)}
        telling = sum(name in theirs for (_, arity, _), theirs in values.items() if arity == 1) <= 3
        for (predicate, arity, index), theirs in values.items():
            named = arity == 1 and predicate == name.lower().rstrip("0123456789'")
            shared = len(seen & theirs) + (arity == 1 and telling and name in theirs) / 2
            initial = arity == 1 and predicate[0] == name[0].lower()
            if name != "_" and self._uses[name] and predicate not in useless and (named or shared or initial):
                terms = ",".join(name if at == index else "_" for at in range(arity))
                cost = 2.0 if named else 2.3 + (arity > 1) * 1.4 + 0.6 / (1 + shared) - 0.1 * initial
                ranked.append((cost, f"{predicate}({terms})"))
        return min(ranked, default=None)
