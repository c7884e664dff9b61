"""Words hints."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from ..._base.terms import split
from ..._base.words import counted
from ..._findings.hints import Hint, Hints
from ..._findings.why_not import WhyNot
from ..._graph import View
from ..letter import Letter, Point
from ..outline import Item, Note, Outline, Step
from . import Fact, Kind, TermText

MOST_WITH_FINDING = 3
MOST_IN_CHECK = 40

_NEVER_DERIVED = "{subject} is used, but no rule or fact derives it."
_NEVER_USED = "{subject} is derived, but never used."
_STRING = " A string equals no constant or number."
_ALL_AT_ONCE = ", so they count over all its values at once. To count for each {subject}, bind it outside them too."
_MIXED = "{subject} compares a number with a symbol[, {other}][: {values}][, from {atoms}]."
_SLIP = "{subject} may be a slip for {other}[ ({see})]."
_SOLVES = ", there is an answer set."
_MEETS = ", an answer set has what you asked for."
_ONE_WAY = "{subject} is given one way only[: there is {given}, but no {lacking}]."
_BOTH_WAYS = "[ If it holds both ways, add: {advice}]"
_DROPPED = ", and clingo drops the instance."

# A piece in brackets is left out if a field in it is empty.
_WORDS = {
    ("misspelt", "underived"): _NEVER_DERIVED + " Did you mean {other}[ ({see})]?",
    ("misspelt", "neither"): _NEVER_DERIVED + " Did you mean {other}[ ({see})], which is never used?",
    ("misspelt", "unused"): _NEVER_USED + " Did you mean {other}[ ({see})]?",
    ("misspelt", "needed"): _NEVER_USED + " Did you mean {other}[ ({see})], which is used but never derived?",
    ("arity", "needed"): _NEVER_USED + " {other}[ ({see})], with another arity, is used but never derived.",
    ("arity", "underived"): _NEVER_DERIVED + " There is {other}[ ({see})], with another arity.",
    ("arity", "neither"): _NEVER_DERIVED + " There is {other}[ ({see})], with another arity, which is never used.",
    ("arity", "unused"): _NEVER_USED + " There is {other}[ ({see})], with another arity.",
    ("constant", ""): _SLIP + " As they are spelt, they are two different values.",
    ("constant", "conflict"): _SLIP + " With that spelling" + _SOLVES,
    ("constant", "goal"): _SLIP + " With that spelling" + _MEETS,
    ("constant", "missing"): "There can be no {subject}, but there is {example}, which is spelt nearly alike.",
    ("lowercase", ""):
        "{subject} starts in lower case, so it is a constant, and not the variable {other}[: the rule derives {atoms}]."
        "[ If the variable is meant, write: {advice}]",
    ("singleton", ""): "The variable {subject} occurs only once, so it matches anything. Did you mean {other}?",
    ("singleton", "both"):
        "The variable {subject} occurs only once, and so does {other}, so nothing joins them. Did you mean {other}?",
    ("symmetric", ""): _ONE_WAY + _BOTH_WAYS,
    ("symmetric", "rule"): _ONE_WAY + " The constraint[ at {see}] needs both ways." + _BOTH_WAYS,
    ("symmetric", "conflict"): _ONE_WAY + " With both ways" + _SOLVES + _BOTH_WAYS,
    ("symmetric", "goal"): _ONE_WAY + " With both ways" + _MEETS + _BOTH_WAYS,
    ("heuristic", ""):
        "#heuristic has no effect without the option --heuristic=Domain."
        "[ In a trial with it, the first answer set had {atoms}.]",
    ("overflow", ""):
        "The weights of this #sum overflow clingo's 32 bits, which end at 2,147,483,647[: they add up to {value}]."
        " Use larger units.",
    ("swapped", "literal"):
        "{subject} never matches, but with its arguments swapped, {other} does[: there is {atoms}][ ({see})].",
    ("swapped", "missing"): "There can be no {subject}, but there is {example}, with the arguments swapped.",
    ("string", "literal"): "{subject} never matches, but there is {example}[ ({see})]." + _STRING,
    ("string", "missing"): "There can be no {subject}, but there is {example}." + _STRING,
    ("no_instance", "underived"): _NEVER_DERIVED + " If it is optional input, say so with #defined.",
    ("no_instance", "negated"):
        _NEVER_DERIVED + " The minus sign is classical negation, which does not follow from the lack of {other}.",
    ("no_instance", "atom"): "This rule has no instance: no atom that can be derived matches {subject}.",
    ("no_instance", "join"): "This rule has no instance: no values meet {subject}.",
    ("no_instance", "element"): "An element of this rule has no instance: no values meet {subject}.",
    ("no_instance", "interval"): "This rule has no instance: the interval {subject} is empty.",
    ("no_instance", "loop"):
        "No atom of {subject} can be derived: each rule for it needs one, and no base case gives one.",
    ("part", ""): "The part {subject} is never grounded, so its rules have no effect.[ Did you mean {other}?]",
    ("local", "elements"): "{subject} is local to each element in the braces" + _ALL_AT_ONCE,
    ("local", "ungrouped"): "{subject} in {other} is local to the braces" + _ALL_AT_ONCE,
    ("local", "choice"):
        "{subject} are all local to the braces, so the bounds hold for all their values together."
        " To choose for each value of one, bind it in the body{as_in}",
    ("global", "aggregate"):
        "{subject} also occurs outside the braces, so it is global: it has one value there, and the {aggregate} has"
        " at most one element.[ To range over its values, write: {advice}]",
    ("global", "head"):
        "{subject} also occurs outside the braces, so there is one rule for each of its values, and the bounds hold for"
        " each atom alone.[ To choose among its values, write: {advice}]",
    ("global", "condition"):
        "{subject} also occurs outside {other}, so it is global: the condition takes one value of it, not all."
        "[ To range over its values, write: {advice}]",
    ("collapse", ""):
        "{both} give the same tuple[ {value}][ here and at {see}], which counts only once in the {aggregate}."
        "[ So weights that add up to {total} can sum to only {distinct}.]"
        " Add {distinguisher} to the tuple {subject} if each is to count[: write {advice}].",
    ("comparison", "order"): _MIXED + " Every number is less than every symbol.",
    ("comparison", "equality"): _MIXED + " They are never equal.",
    ("undefined", ""): "{subject} is undefined[ for {values}][, from {atoms}], so clingo drops that instance.",
    ("undefined", "weight"):
        "A weight or priority[, {subject},] is no number[ for {values}][, from {atoms}], so clingo ignores its tuple.",
    ("undefined", "#max"): "{subject} is undefined where the #max has no element: {other} is then #inf" + _DROPPED,
    ("undefined", "#min"): "{subject} is undefined where the #min has no element: {other} is then #sup" + _DROPPED,
    ("muted", ""):
        "The sentence of this rule gives away {subject}, a value that comes from the muted {other}. A sentence is"
        " printed as it is written.",
    ("growing", ""): "{subject} may grow for ever: this rule makes it from itself, and nothing bounds {other}.",
    ("growing", "seen"):
        "{subject} was still growing[, past {atoms}]: this rule makes it from itself[, and nothing bounds {other}].",
    ("growing", "large"):
        "The grounder was held up by this statement[, which derives {subject}]. It has very many instances to try.",
}  # fmt: skip


def phrase(hint: Hint) -> str:
    """What a hint says, without its place."""
    if hint.form == "muted":
        return f"This statement may have a mistake of the kind '{hint.kind}'. The details are muted."
    atoms = " and ".join(hint.atoms)
    said = f" ({'; '.join(hint.sentences)})" if hint.sentences else ""
    function = hint.form if hint.kind == "collapse" else hint.other
    fields = {
        "subject": hint.subject,
        "other": hint.other,
        "see": "{}:{}".format(*hint.see) if hint.see and hint.see != (hint.file, hint.line) else "",
        "atoms": atoms + said,
        "example": atoms + said or "a muted atom like it",
        "both": atoms + said or "Two instances",
        "values": ", ".join(f"{name} = {value}" for name, value in hint.values),
        "value": dict(hint.values).get("", ""),
        "total": dict(hint.values).get("total", ""),
        "distinct": dict(hint.values).get("distinct", ""),
        "advice": hint.advice,
        "as_in": f": {hint.advice}" if hint.advice else ".",
        "given": "".join(hint.atoms[:1]),
        "lacking": "".join(hint.atoms[1:]),
        "aggregate": function or "aggregate",
        "distinguisher": hint.other or "a term that tells them apart",
    }
    template = _WORDS.get((hint.kind, hint.form)) or _WORDS[hint.kind, ""]
    pieces = template.replace("]", "[").split("[")
    empty = [f"{{{name}}}" for name, value in fields.items() if not value]
    kept = [piece for index, piece in enumerate(pieces) if not (index % 2 and any(name in piece for name in empty))]
    return "".join(kept).format(**fields)


def _step(hint: Hint) -> Step:
    text = phrase(hint)
    return Step(text, file=hint.file, line=hint.line, wording=[("side", f"{hint.place}: "), ("", text)])


def blames_slip(finding: WhyNot) -> bool:
    """Whether a loop only follows from a misspelt constant, so that to tell of it would blame correct rules."""
    looping = {value for loop in finding.loops for atom in loop for value in split(atom)[1]}
    return any(hint.kind == "constant" and not looping.isdisjoint((hint.subject, hint.other)) for hint in finding.hints)


def hint_items(hints: Sequence[Hint], full: bool = False, slips: bool | None = None) -> list[Item]:
    """The first few hints, one line each, for the outline of a result that they bear on.

    With `slips` they are only those that name a cause and go before the result's own account, or only the others.
    """
    told = hints if full else hints[:MOST_WITH_FINDING]
    items: list[Item] = [Note(f"Hint: {hint}", "side") for hint in told if slips in (None, hint.is_slip)]
    if not slips and (left := len(hints) - len(told)):
        items.append(Note(f"... and {counted(left, 'more hint')}. --full prints them.", "faint"))
    return items


def _varied(hints: Sequence[Hint]) -> Sequence[Hint]:
    """As many hints as fit, in their order. No kind crowds out the others."""
    seen: Counter[str] = Counter()
    ranks = []
    for hint in hints:
        seen[hint.kind] += 1
        ranks.append(seen[hint.kind])
    return [hints[index] for index in sorted(sorted(range(len(hints)), key=ranks.__getitem__)[:MOST_IN_CHECK])]


def _outline(hints: Hints) -> Outline:
    told = hints if hints._full else _varied(hints)
    parts: list[Item] = [_step(hint) for hint in told]
    if left := len(hints) - len(told):
        parts.append(Note(f"... and {counted(left, 'more hint')}. --full prints them.", "faint"))
    if not hints.complete:
        parts.append(
            Note("Some checks were left out: the budget ended, or the program could not be grounded for them.")
        )
    title = f"{counted(len(hints), 'hint')}:" if hints else "No hints: nothing looks like a mistake."
    if hints and hints.complete and all(hint.kind == "growing" for hint in hints):
        title = "Grounding was stopped before it ended:"
    return Outline(title.rstrip(":"), parts, View(full=hints._full), [("strong", title)], topic="Hints")


def _facts(hints: Hints, graph: int, answer: int) -> Iterator[Fact]:
    return (("hint", TermText(hint.kind), hint.file, hint.line, phrase(hint)) for hint in hints)


def _letter(hints: Hints, letter: Letter) -> Iterator[Point]:
    yield Point(["The rules may have a mistake." if hints else "No mistake was found in the rules."])


KINDS = {Hints: Kind(_outline, _letter, of_answer=False, verdict="UNKNOWN", facts=_facts, pictured=False)}
