"""Parses `%!` comments, in both of xclingo's dialects, and the patterns that options take."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial

from .._base.records import NamedTuple
from .._base.terms import NAME, STRING, split_list, term_of, unquote
from .._errors import InputError
from . import lexer
from .rules import rules_of
from .safety import unsafe
from .syntax import Atom, Literal, Rule, Term, Theory, Variable, global_variables, head_elements, names, variables

_FORMS = {
    "trace_rule": '%!trace_rule {"text", X}.',
    "trace_not": '%!trace_not {atom(X), "text", X} :- condition.',
    "trace": '%!trace {atom(X), "text", X} :- condition.',
    "show_trace": "%!show_trace {atom(X)} :- condition.",
    "refusal": "%!refusal {atom(X)} :- condition.",
    "mute_body": "%!mute_body.",
    "mute": "%!mute {atom(X)} :- condition.",
    "label": "%!label NAME",
    "no_hint": "%!no_hint {kind}.",
    "input": "%!input {atom(X,1..9)} :- condition.",
}
_TERMS = {"mute_body": (0, 0), "trace_rule": (1, None), "trace": (2, None), "trace_not": (2, None)}
_KEYWORD = re.compile(rf"%!([ \t]*)({'|'.join(_FORMS)})(?![\w'])(.*)", re.S)
_SIGNATURE = re.compile(rf"\s*(-?{NAME})\s*/\s*([0-9]{{1,4}})\s*\.?\s*")
SETTING = re.compile(rf"\s*({NAME})\s*=(?!=)\s*(.*?)\s*\.?\s*", re.S)
"""A constant with a value, such as `horizon=8`. As a pattern it is an atom named `horizon=`, with one argument."""

MOST_ALTERNATIVES = 10_000
"""Each way to resolve the pools of a pattern or an annotation becomes a pattern of its own."""


class Pattern(NamedTuple):
    """Atoms that match and meet a condition, and the text and arguments of their sentence."""

    atom: Atom
    condition: tuple[Literal, ...] = ()
    terms: tuple[Term, ...] = ()

    @property
    def rule(self) -> Rule:
        return Rule("rule", self.atom, self.condition, self.terms)


class Annotation(NamedTuple):
    kind: str
    file: str
    line: int
    patterns: tuple[Pattern, ...] = ()
    """One pattern for each way to resolve its pools. `trace_rule` and `mute_body` have a dummy atom."""
    name: str = ""

    @property
    def attaches(self) -> bool:
        """Whether the annotation belongs to the rule that follows it."""
        return self.kind in ("label", "trace_rule", "mute_body")

    def check_variables(self, rules: Callable[[], list[Rule]], line: int) -> None:
        """Refuse a variable that the annotated rule does not bind. Its `rules` are parsed only if that is needed."""
        if not any(pattern.condition or names(pattern.terms) for pattern in self.patterns):
            return
        known: set[str] = set()
        for rule in rules():
            known.update(global_variables(rule.body))
            for atom, condition in head_elements(rule.head):
                known.update(variables(atom, *condition))
        for pattern in self.patterns:
            for name in unsafe(pattern.terms, pattern.condition, known):
                message = f"%!{self.kind} uses {name}, which the rule of line {line} does not bind"
                raise InputError(message, self.file, self.line)


def parse_annotation(comment: str, file: str, line: int, warnings: list[str], many: bool = False) -> Annotation | None:
    """The annotation in a comment that starts with `%!`, or None if it is an ordinary comment.

    Where there can be `many`, it pays to set up the quick reader of flat rules.
    """
    match = _KEYWORD.fullmatch(comment)
    if match is None:
        return None
    gap, kind, rest = match.groups()
    rest = next((rest[: m.start()] for m in re.finditer(STRING + "|%", rest) if m[0] == "%"), rest).strip()
    if kind in ("show_trace", "mute", "trace") and re.match(r"\{?\s*&|\{.*\}\s*&", rest):
        warnings.append(f"{file}:{line}: warning: this %!{kind} is ignored: a theory atom has no proof")
        return None
    if kind == "input" and not rest.startswith("{"):  # programs have long described their input in such comments
        if not gap and re.match(rf"-?{NAME}\s*[(/.]", rest):
            warnings.append(f"{file}:{line}: warning: this %!input is ignored: the form is {_FORMS[kind]}")
        return None
    if kind == "refusal" and not rest.startswith("{"):  # a word of ordinary comments too
        return None
    try:
        if kind == "label":
            return Annotation(kind, file, line, name=_label(rest))
        if kind == "no_hint":
            return Annotation(kind, file, line, name=_kinds(rest))
        lexer.check_characters(rest, None)
        lexer.check_nesting(rest, None, None)
        return Annotation(kind, file, line, _patterns(kind, rest, partial(_read, many=many)))
    except InputError as error:
        if gap and "_" not in kind and not rest.startswith("{"):
            return None  # prose, such as "%! trace the path back"
        raise InputError(f"malformed %!{kind}: {error.message}; the form is {_FORMS[kind]}", file, line) from None


def _label(text: str) -> str:
    text = text.removesuffix(".").strip()
    if text[:1] == "{" and text[-1:] == "}":
        text = text[1:-1].strip()
    if not text.isascii() and re.search("[\ud800-\udfff]", text):
        lexer.check_characters(text, None)
    if text == '""' or not re.fullmatch(STRING + r'|[^\s"]+', text):
        raise InputError("expected one word, or a string")
    return unquote(text)


def _kinds(text: str) -> str:
    """The kinds of hints that a `%!no_hint` names, with commas between them."""
    from .._findings.hints import KINDS

    if not (match := re.fullmatch(r"(?:\{([\w\s,]*)\})?\s*\.?", text, re.A)):
        raise InputError("expected kinds of hints in braces")
    kinds = re.findall(r"\w+", match[1] or "")
    for kind in [each for each in kinds if each not in KINDS.split()]:
        raise InputError(f"'{kind}' is no kind of hint: they are {', '.join(KINDS.split())}")
    return ",".join(kinds)


def _patterns(kind: str, text: str, read: Callable[..., tuple[Pattern, ...]]) -> tuple[Pattern, ...]:
    text = text.removesuffix(".").rstrip()
    if not text.startswith("{"):
        if kind == "mute_body" and (not text or text.startswith(":-")):
            text = "{}" + text
        elif kind in ("show_trace", "mute"):
            return read(*_old_pattern(text), [])
        else:
            raise InputError("expected `{`")
    close = next((m.start() for m in re.finditer(STRING + "|}", text) if m[0] == "}"), None)
    if close is None:
        raise InputError("expected `}`")
    inside, after = text[1:close].strip(), text[close + 1 :].strip()
    items = split_list(inside) if inside else []
    if kind == "trace" and after and not after.startswith(":-") and items:
        return read(*_old_pattern(after), items)
    if after and not after.startswith(":-"):
        raise InputError(f"unexpected `{after}`")
    least, most = _TERMS.get(kind, (1, 1))
    if len(items) < least or (most is not None and len(items) > most):
        raise InputError(f"too {'few' if len(items) < least else 'many'} terms in the braces")
    if kind in ("trace_rule", "mute_body"):
        return read("rule", after[2:], items, check=False)
    if kind == "input" and (match := _SIGNATURE.fullmatch(items[0])):
        return read(term_of(match[1], ["_"] * int(match[2])), after[2:], [])
    if kind in ("input", "trace") and (match := SETTING.fullmatch(items[0])):
        return _of_constant(read(f"{match[1]}(({match[2]}))", after[2:], items[1:]))
    return read(items[0], after[2:], items[1:])


def _of_constant(patterns: tuple[Pattern, ...]) -> tuple[Pattern, ...]:
    return tuple(each._replace(atom=each.atom._replace(name=f"{each.atom.name}=")) for each in patterns)


def _old_pattern(text: str) -> tuple[str, str]:
    """The atom and the condition of xclingo 1's form, `atom : condition`."""
    colon = next((m for m in re.finditer(STRING + "|:-?", text) if m[0][0] == ":"), None)
    return (text[: colon.start()], text[colon.end() :]) if colon else (text, "")


def _alternatives(code: str) -> int:
    """In how many ways the pools can be resolved. Inside brackets, `;` adds them up, and all else multiplies them."""
    sums, products = [0], [1]
    for token in re.findall(STRING + r"|[(){};]", code):
        if token in ("(", "{"):
            sums.append(0)
            products.append(1)
        elif token == ";" and len(sums) > 1:
            sums[-1], products[-1] = sums[-1] + products[-1], 1
        elif token in (")", "}") and len(sums) > 1:
            inside = sums.pop() + products.pop()
            products[-1] = min(products[-1] * inside, MOST_ALTERNATIVES + 1)
    return products[0]


def _read(atom: str, condition: str, terms: list[str], check: bool = True, many: bool = False) -> tuple[Pattern, ...]:
    code = f"{atom} :- t({','.join(map(str.strip, terms))}){',' if condition.strip() else ''} {condition}."
    if not atom.strip() or re.search(r"%|#(?:include|script|!)", re.sub(STRING, "", code)):
        raise InputError("expected an atom")
    if len(list(lexer.statements(code))) != 1:
        raise InputError("unexpected `.`")
    if ";" in code and _alternatives(code) > MOST_ALTERNATIVES:
        raise InputError(f"its pools give more than the limit of {MOST_ALTERNATIVES:,} alternatives")
    patterns = []
    for _, head, body, _ in rules_of(code, None, None, many):
        if not isinstance(head, Atom) or head.sign or not isinstance(body[0], Atom) or body[0].name != "t":
            raise InputError(f"`{atom.strip()}` is not an atom")
        if any(isinstance(literal, Theory) for literal in body):
            raise InputError("a condition cannot test a theory atom")
        if terms and not body[0].arguments:
            raise InputError("expected a text")
        patterns.append(Pattern(head, body[1:], body[0].arguments))
        for name in unsafe(body[0].arguments, (head, *body[1:]), set()) if check else ():
            raise InputError(f"nothing binds the variable {name}")
    if not patterns:
        raise InputError(f"`{atom.strip()}` is not an atom")
    return tuple(patterns)


def parse_pattern(text: str, constants: bool = False) -> tuple[Pattern, ...]:
    """An atom, an atom with variables or a signature, as `--explain` takes them; or else a `SETTING`, if allowed."""
    setting = SETTING.fullmatch(text) if constants else None
    try:
        if match := _SIGNATURE.fullmatch(text):
            return (Pattern(Atom(0, match[1], tuple(Variable(f"#{i}") for i in range(int(match[2]))))),)
        if "\0" in text:
            raise InputError("unexpected NUL character")
        lexer.check_characters(text, None)
        lexer.check_nesting(text, None, None)
        if setting:
            return _of_constant(_read(f"{setting[1]}(({setting[2]}))", "", []))
        return _read(text.strip().removesuffix("."), "", [])
    except InputError as error:
        shown = text if len(text) < 80 else text[:77] + "..."
        hint = "write an atom such as p(a,X), or a signature such as p/2"
        hint = "write a constant with a range, such as horizon=1..60" if setting else hint
        raise InputError(f"bad pattern '{shown}': {error.message.replace(':-', 'end')}; {hint}") from None
