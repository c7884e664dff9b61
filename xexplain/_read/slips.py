"""Proposes small edits of a statement that clingo cannot parse. None is checked here.

An edit's cost says how unlikely the slip is that it undoes. A lost period costs 1, and to drop a word costs most.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from difflib import get_close_matches

from .._base.records import NamedTuple
from .._base.terms import STRING, split_list
from .._findings.patch import Patch
from .error_words import HABITS, REMAINDER, WORDS, spoken
from .rough import TOKEN, Vocabulary, is_name, is_variable
from .text import complaint

_LOST = {".": 1.0, ",": 1.2, ":-": 1.8, ":": 2.0, ";": 2.3, "=": 2.5, "..": 2.7, "/": 2.8, "|": 2.8, "+": 3.0, "@": 3.1}
_LOST |= {'"': 1.5, ":~": 2.5} | dict.fromkeys("()[]{}", 1.0)
"""The signs that may be missing, with their costs."""
_SPELLED = {":-": " :- ", ":": " : ", "=": " = "}
_DIRECTIVES = "show const include program external defined minimize maximize heuristic project edge count sum min max"
_AS_NAME = r"#(?:const|program)\s*$"
_ARE_FACTS = re.compile(rf'\s*-?[a-z]\w*\((?:{STRING}|(?!\b[A-Z_])[^":{{}}])*\)\s*\.?\s*').fullmatch
"""Atoms with arguments but no variables often share a line."""
_REACH = 60
"""So many tokens before the one that clingo stumbles over are tried. A lost `{` can be that far back."""


class Slip(NamedTuple):
    """A guess at what went wrong, with the patches that undo it. Without any it only explains."""

    cost: float
    words: str
    patches: Sequence[Patch]
    mark: tuple[int, int] | None = None
    """The place to show, if it is not that of the patches."""


def edit(start: int, end: int, text: str) -> Patch:
    """A patch of the statement at hand, which has no file yet."""
    return Patch("", start, end, text)


def habits(text: str, written: str, at: int | None) -> Iterator[Slip]:
    """Forms from other languages at a place, or anywhere. `written` is the text with its comments."""
    for habit in HABITS:
        for match in re.finditer(habit.pattern, text):
            if at is None or (at - 80 <= match.end() and match.start() <= at + 1):
                words = habit.words.replace("{old}", match[0].strip())
                if habit.replacement is not None:
                    yield Slip(0.5, words, [edit(*match.span(), match.expand(habit.replacement))])
                elif at is not None and match.start() <= at <= match.end():
                    yield Slip(2 if match[0][0].isdigit() else 0.9, words, [], match.span())
    for match in re.finditer(r"(?<=[\w)]) ?(%)( ?\w+ *[=!<>),.].*)", written):
        if not text[match.start(1) : match.end()].strip() and (at is None or at >= match.start()):
            yield Slip(0.5, REMAINDER, [edit(match.start(1), match.end(), "\\" + match[2])], match.span(1))
    if at is not None and text.startswith("[", at) and (whole := _bracketed(text, at)):
        yield Slip(
            0.8 if re.search(r"[(,=]\s*$", text[:at]) else 9, WORDS["list"], [edit(at, at + len(whole), _nested(whole))]
        )


def _bracketed(text: str, start: int) -> str:
    depth = 0
    for match in TOKEN.finditer(text, start, start + 500):
        depth += (match[0] in "([") - (match[0] in ")]")
        if not depth:
            return text[start : match.end()]
    return ""


def _nested(text: str) -> str:
    """Prolog's lists as terms: `[a|T]` becomes `cons(a,T)`, and `[]` becomes `nil`."""
    while match := re.search(r"\[([^][|]*)(?:\|([^][]*))?\]", text):
        items = [each.strip() for each in split_list(match[1]) if each.strip()]
        term = "".join(f"cons({each}," for each in items) + (match[2] or "nil").strip() + ")" * len(items)
        text = text[: match.start()] + term + text[match.end() :]
    return text


def typing_slips(text: str, at: int | None, vocabulary: Vocabulary) -> Iterator[Slip]:
    """One token lost, added or mistyped, at or before a place. Without a place, anywhere in the first tokens."""
    tokens = list(TOKEN.finditer(text))
    words = [each[0] for each in tokens]
    last = min(len(tokens), _REACH) if at is None else sum(each.end() <= at for each in tokens)
    if '"' in words[last : last + 1]:  # the string should end further on
        last += sum("\n" not in text[tokens[last].start() : each.end()] for each in tokens[last : last + _REACH])
    excess = {pair: words.count(pair[0]) - words.count(pair[1]) for pair in ("()", "[]", "{}")}
    wanted = {pair[count > 0] for pair, count in excess.items() if count} | ({'"'} & set(words))
    spare = {pair[count < 0] for pair, count in excess.items() if count}
    signs = {sign: cost for sign, cost in _LOST.items() if sign in wanted or sign not in '()[]{}"'}
    signs |= {"/": 1.0} if text.startswith(("#show", "#defined", "#project")) and "(" not in words else {}
    variables = list(dict.fromkeys(filter(is_variable, words)))[:12]
    for index in range(max(last - _REACH, 0), min(last, len(tokens)) + 1):
        gap = tokens[index - 1].end() if index else 0, tokens[index].start() if index < len(tokens) else len(text)
        found = [*_lost(text, gap, signs)]
        if index < len(tokens):
            found += _mistyped(tokens[index], signs, spare, words[index - 1] if index else "")
            found += _misspelt(tokens[index], variables, vocabulary)
        if at is not None and index == last > 0:
            found += _lost_term(
                words[:index], gap[1], [each for each in variables if words.count(each) == 1], vocabulary
            )
        for slip in found:
            if not any(_fuses(text, each) for each in slip.patches):
                yield slip._replace(cost=slip.cost + 0.01 * (last - index))


def _fuses(text: str, patch: Patch) -> bool:
    """Whether a patch would make one word of two."""
    left, right = text[patch.start - 1 : patch.start], text[patch.end : patch.end + 1]
    pairs = [left + patch.text[0], patch.text[-1] + right] if patch.text else [left + right]
    return any(re.fullmatch(r'\w\w|\.\.|""', each) for each in pairs)


def _lost_term(before: Sequence[str], at: int, lone: Sequence[str], vocabulary: Vocabulary) -> Iterator[Slip]:
    """A variable that would otherwise occur once, a predicate's arity, or something that holds the place."""
    meant = list(lone)
    if before[0][0] == "#" and before[-1] == "/":
        meant += [str(arity) for name, arity, atom in vocabulary.signatures if name == before[-2] and atom] + ["0"]
    for rank, term in enumerate(meant):
        yield Slip(2 + rank / 100, WORDS["term"].format(new=term), [edit(at, at, term)])
    for cost, term in ((2.7, "_"), (3.3, "1")):
        yield Slip(cost, WORDS["any term"].format(new=term), [edit(at, at, term)])


def _lost(text: str, gap: tuple[int, int], signs: Mapping[str, float]) -> Iterator[Slip]:
    start, end = gap
    for sign, cost in signs.items():
        at = end if sign in "([" or not start else start
        new = _SPELLED.get(sign, sign).lstrip(" " * (not start))
        new = new.rstrip() if text[at : at + 1].isspace() else new
        words = WORDS[f"insert {sign}" if f"insert {sign}" in WORDS else "insert"].format(new=spoken(sign))
        in_line = sign == "." and end < len(text) and "\n" not in text[start:end] and not _ARE_FACTS(text)
        yield Slip(
            cost + in_line - 0.8 * (sign == ".." and start == end and text[start - 1 : start].isdigit()),
            words,
            [edit(at, at, new)],
        )


def _mistyped(token: re.Match[str], signs: Mapping[str, float], spare: set[str], before: str) -> Iterator[Slip]:
    old = token[0]
    if not old.isascii() and len(old) == 1:
        yield Slip(
            0.9 if old.isspace() else 2, complaint(old), [edit(*token.span(), " ")] * (not old.isalnum()), token.span()
        )
        return
    word = old[-1].isalnum() or old == "_" or (len(old) > 1 and old[0] == '"')
    if old in "()[]{}" and old not in spare:
        return
    if old == before or old in spare:
        cost = 1.6
    else:
        cost = 5.0 if word or old in (":-", ":~") else 2.4 if old in ",;:.$`?!" else 4.0
    if old == before or not (old == "not" or (word and old[0] == "#")):
        yield Slip(cost, WORDS["delete"].format(old=spoken(old)), [edit(*token.span(), "")])
    for sign, lost in signs.items() if not word else ():
        words = WORDS["replace"].format(old=spoken(old), new=spoken(sign))
        alike = old in spare or sign in "()[]{}" or {old, sign} <= {*".,;:", ":-"} or old in sign or sign in old
        yield Slip(lost + (0.8 if alike else 1.3), words, [edit(*token.span(), sign)])


def _misspelt(token: re.Match[str], variables: Sequence[str], vocabulary: Vocabulary) -> Iterator[Slip]:
    """A capital on a name, a directive that is not quite one, a lost name, or two words that have run together."""
    old, (start, end), text = token[0], token.span(), token.string
    if is_variable(old) and (re.match(r"\(|/\d", text[end : end + 2]) or re.search(_AS_NAME, text[:start])):
        yield Slip(
            1, WORDS["capital"].format(old=old), [edit(*each.span(), lowered(old)) for each in occurrences(old, text)]
        )
    elif is_variable(old) and len(occurrences(old, text)) == 1 and re.match(r"\s*(?:[,.;:}]|$)", text[end:]):
        yield Slip(1.9, WORDS["capital"].format(old=old), [edit(start, end, lowered(old))])
    elif old[0] == "#":
        for name in get_close_matches(old[1:].lower(), _DIRECTIVES.split(), 2):
            yield Slip(0.8, WORDS["directive"].format(old=old, new="#" + name), [edit(start, end, "#" + name)])
    elif old == "(" and re.search(r"(?:^|[,;:{]|:-|\bnot )\s*$", text[:start]) and (whole := _bracketed(text, start)):
        yield from _lost_name(text, start, whole, vocabulary)
    if is_name(old) or is_variable(old):
        known = {part for cut in range(1, min(len(old), 40)) for part in (old[:cut], old[cut:])}
        known = (known & vocabulary.names) | known.intersection(variables)
        for cut in [cut for cut in range(1, min(len(old), 40)) if old[:cut] in known]:
            for sign in "(,":
                if sign == "(" or old[cut:] in known or old[cut:].isdigit():
                    words = WORDS["insert"].format(new=spoken(sign))
                    yield Slip(_LOST[sign] + 0.3, words, [edit(start + cut, start + cut, sign)])


def _lost_name(text: str, at: int, brackets: str, vocabulary: Vocabulary) -> Iterator[Slip]:
    """Arguments that stand where a literal should. The predicates that have such arguments elsewhere are tried."""
    before = text[:at]
    if before.count("(") == before.count(")") and re.match(r"\s*[,.;:}]", text[at + len(brackets) :]):
        terms, shared = [each.strip() for each in split_list(brackets[1:-1])], Counter[str]()
        for (name, arity, index), values in vocabulary.values.items():
            if arity == len(terms) and name + brackets not in text:
                shared[name] += terms[index] in values
        for rank, (name, count) in enumerate(shared.most_common(3)):
            if count:
                yield Slip(2 + rank / 10, WORDS["name"].format(new=name), [edit(at, at, name)])
        yield Slip(2.6, WORDS["no name"], [], (at, at))


def lowered(variable: str) -> str:
    """The name that a variable would be without its capital."""
    return variable.lower() if variable.isupper() else variable[0].lower() + variable[1:]


def occurrences(word: str, text: str) -> list[re.Match[str]]:
    """The tokens of a text that are this word."""
    return [each for each in TOKEN.finditer(text) if each[0] == word]
