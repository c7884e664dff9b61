"""Words the errors of a program, and lays them out. The search for them has no English of its own."""

from __future__ import annotations

from collections.abc import Sequence

from .._base.records import NamedTuple
from .._base.terms import NAME
from .._base.words import counted
from .._errors import Diagnostic, InputError
from .._findings.patch import patched
from .source import Source

WORDS = {
    "syntax": "syntax error, {}",
    "unexpected": "clingo cannot read `{old}` here",
    "unfinished": "the statement ends too early",
    "insert": "{new} is missing",
    "insert .": "the statement has no final period",
    "insert )": "a `(` is never closed",
    "insert }": "a `{{` is never closed",
    "insert ]": "a `[` is never closed",
    'insert "': "a string is never closed",
    "delete": "there is {old} too many",
    "replace": "{old} stands where {new} belongs",
    "join": "a period ends the statement too early",
    "term": "a term is missing, perhaps {new}",
    "any term": "a term is missing; {new} only holds its place",
    "no name": "a predicate's name is missing",
    "name": "a predicate's name is missing, perhaps {new}",
    "capital": "{old} starts with a capital, which makes it a variable; a name starts in lower case",
    "directive": "clingo has no {old}, but it has {new}",
    "list": "clingo has no Prolog lists; number the items, as in item(1,a), or nest terms and bound their depth",
    "unsafe": "unsafe variable {names}: {cause}",
    "unsafe several": "unsafe variables {names}: {cause}",
    "negated": "{occurs} only under `not`, which binds nothing",
    "negated in body": "the body has {them} only under `not`, which binds nothing",
    "local": "{binder} binds {names} only inside the braces, and {user} uses {them} outside",
    "compared": "a comparison or a calculation only tests {them}, and no positive atom binds {them}",
    "anonymous": "`_` stands for any value, so it cannot be derived or compared",
    "unbound": "no positive body literal binds {them}",
    "bind": "bind {them} with {new}",
    "perhaps bind": "bind {them}, perhaps with {new}",
    "move": "move {old} into the condition",
    "any": "write `_` if no value at all may fit",
    "misspelt": "{old} is probably meant to be {new}",
    "constant": "a capital makes a variable, so write {new} for a constant",
    "lower": "{old} in lower case is a constant, so write {new}",
    "lacks": "{atom} lacks the parameter {parameter}, so {now} defines it again after {before} did",
    "again": "{now} defines {atom} again after {before} did; all the rules for an atom must be grounded in one step",
    "earlier": "an earlier step",
    "more": "and {}; mend those above first",
    "stopped": "The search for errors stopped here, so there may be more.",
}
SINGULAR, PLURAL = {"them": "it", "occurs": "it occurs"}, {"them": "them", "occurs": "they occur"}
SIGNS = {".": "a period", ",": "a comma", ";": "a semicolon", ":": "a colon"}


class Habit(NamedTuple):
    """A form from another language. Without a replacement, no small patch would keep its meaning."""

    pattern: str
    replacement: str | None
    words: str


_AFTER_TERM = r"(?:(?<=[\w)])|(?<=[\w)]\s))"
_BEFORE_ATOM = rf" *(?=\(?-?{NAME})"
HABITS = (
    Habit(r"\\\+ *", "not ", "write `not` for Prolog's `\\+`"),
    Habit(_AFTER_TERM + r"\bis\b|=:=", "=", "write `=` for Prolog's `{old}`"),
    Habit(r"=\\=|\\==?|/=|~=|!==|=/=|≠", "!=", "write `!=` for `{old}`"),
    Habit(r"=<|≤", "<=", "write `<=` for `{old}`"),
    Habit(r"=>|≥", ">=", "write `>=` for `{old}`"),
    Habit(r"===|:=|" + _AFTER_TERM + r"(?:\bin\b|∈)", "=", "write `=` for `{old}`"),
    Habit(r"<--?|<==?|:=|: -|←|\bif\b", ":-", "write `:-` for `{old}`"),
    Habit(_AFTER_TERM + r"\b(?:mod|rem)\b", r"\\", "write `\\` for `{old}`"),
    Habit(_AFTER_TERM + r"(?:\bdiv\b|//(?= ?[\dA-Z(]\w?\b)|÷)", "/", "write `/` for `{old}`: it rounds towards zero"),
    Habit(r"[×·]", "*", "write `*` for `{old}`"),
    Habit(r"[−–]", "-", "write `-` for `{old}`"),
    Habit(r"\b(\d+)(?=[A-Z(])", r"\1*", "a product needs its `*`"),
    Habit(r"(?:[!~¬]|\bNOT\b|\bNot\b)" + _BEFORE_ATOM, "not ", "write `not` for `{old}`"),
    Habit(r"\bnot\(((?:[^()]|\([^()]*\))*)\)", r"not \1", "`not` takes one atom, without brackets"),
    Habit(r" *(?:&&?|∧|/\\|\band\b|\bAND\b)(?=[\s\w])", ",", "write a comma for `{old}`"),
    Habit(r"(?:\|\||∨|\b(?:or|OR|v)\b)(?=[^.]*:-)", ";", "write `;` for `{old}` in a head"),
    Habit(r"\|\||∨|(?<=\s)(?:or|OR|\|)(?=\s+[a-z])", None, "a body has no `{old}`: write a rule for each alternative"),
    Habit(r"-->|->|→", None, "clingo has no `{old}`: write the conclusion first, as in `b :- a.`"),
    Habit(r"!(?=\s*[,.])", None, "clingo has no cut: every rule applies, so rule the other cases out with `not`"),
    Habit(r"\?-", None, "clingo has no queries: `#show` says which atoms to print"),
    Habit(r"\b\d+\.\d+", None, "clingo has only whole numbers, so scale {old}; an interval has two dots"),
    Habit(r"\b0+(?=\d)", "", "a number cannot start with 0"),
    Habit(r"(?<![\w'])'([^'\"\n]*)'", r'"\1"', "a string takes double quotes"),
    Habit(r"[“”„]([^“”\"\n]*)[“”\"]", r'"\1"', 'a curly quote stands where clingo needs a straight one (")'),
    Habit(r"(?s)/\*(.*?)\*/", r"%*\1*%", "a block comment stands between `%*` and `*%`"),
    Habit(r"(?://+|#+(?=\s)|--(?=\s))(.*)", r"%\1", "a comment starts with `%`"),
    Habit(r"(?<=\w)\[([^][]*)\]", r"(\1)", "arguments stand in round brackets"),
    Habit(r"[\[{]([^][{}.,]+\.\.[^][{}.,]+)[]}]", r"\1", "an interval has no brackets"),
    Habit(r"\.\.\.+|…", "..", "an interval has two dots"),
    Habit(
        r"(?<!#)\b(?=(?:count|sum|min|max|minimi[sz]e|maximi[sz]e) *\{|(?:show|const|external) +\w)",
        "#",
        "`#` is missing",
    ),
)
REMAINDER = "`%` starts a comment; write `\\` for the remainder"

_SHOWN = 8
"""So many errors are printed. At four to six lines each they fit a screen."""
_WIDTH = 110
"""Of a longer line, so many characters around the place are shown."""


def spoken(token: str) -> str:
    """A token as a sentence names it."""
    return SIGNS.get(token, f"a `{token}`")


def joined(items: Sequence[str]) -> str:
    """`A`, `A and B`, `A, B and C`."""
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))


def excerpt(source: Source, marks: Sequence[tuple[int, int]], error: Diagnostic) -> str:
    """The lines of an error with its places marked, each followed by what the patches make of it."""
    rows = []
    patches = [each for each in error.patches if each.file == source.name]
    for line in sorted(list(dict.fromkeys([source.line(start) for start, _ in marks] + [p.line for p in patches]))[:3]):
        text = source.excerpt(line)
        here = [(start, end) for start, end in marks if source.line(start) == line]
        own = [each for each in patches if each.line == line]
        first = (here[0][0] if here else own[0].start) - (begin := source.offset(line))
        left = max(first - _WIDTH // 2, 0) if len(text) > _WIDTH else 0
        rows.append(f"{line:>6} | {_cut(text, left)}")
        if here:
            shown = range(begin + left, begin + min(len(text) + 1, left + _WIDTH))
            carets = ["^" if any(start <= at < max(end, start + 1) for start, end in here) else " " for at in shown]
            rows.append(f"{'':>6} | {'   ' * bool(left)}{''.join(carets)}")
        if own:
            moved = [each._replace(start=each.start - begin, end=each.end - begin) for each in own]
            after = patched(source.text[begin : source.offset(own[-1].end_line + 1)], moved).partition("\n")[0]
            rows.append(f"{'try':>6} | {_cut(after, left)}")
    return "".join(f"\n{row.rstrip()}" for row in rows)


def _cut(line: str, left: int) -> str:
    return "..." * bool(left) + line[left : left + _WIDTH].replace("\t", " ") + "..." * (len(line) > left + _WIDTH)


def gathered(found: Sequence[tuple[Diagnostic, str]], complete: bool = True) -> InputError:
    """One exception for some errors, each with its excerpt. Its place is the first one's."""
    (first, lines), rest = found[0], found[1:]
    message = first.text + lines
    for number, (error, lines) in enumerate(rest):
        if number + 1 == _SHOWN or message.count("\n") > 5 * _SHOWN:
            message += "\n" + WORDS["more"].format(counted(len(rest) - number, "more error"))
            break
        message += f"\n{InputError('error: ' + error.text, error.file, error.line, error.column)}{lines}"
    failure = InputError(
        message if complete else f"{message}\n{WORDS['stopped']}", first.file, first.line, first.column
    )
    failure.errors = [error for error, _ in found]
    return failure
