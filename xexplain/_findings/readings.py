"""Words a failed literal for people.

This is the only wording outside `_render/`, because `Failure.reading` is public. Nothing takes a reading apart again:
a renderer that knows sentences asks for a new one.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from .absence import Failure

_FUNCTIONS = {"#count": "count", "#sum": "sum", "#sum+": "sum", "#min": "minimum", "#max": "maximum"}
_NEEDS = {">=": "at least {}", ">": "more than {}", "<=": "at most {}", "<": "less than {}", "=": "{}"}


def reading(failure: Failure, sentences: Mapping[str, Sequence[str]] = {}) -> str:
    """The failure for people. An atom that has sentences is told by them."""
    if not failure.kind:
        return failure.reading
    lead = ", ".join(["; ".join(sentences.get(atom, ())) or atom for atom in failure.sources])
    if lead and failure.conditional and not any(map(sentences.get, failure.sources)):
        lead += " hold" if len(failure.sources) > 1 else " holds"
    claim = _claim(failure, "; ".join(sentences.get(failure.subject, ())))
    return f"{lead}, {'but' if failure.conditional else 'and'} {claim}" if lead else claim


def value_words(failure: Failure) -> str:
    """`the count is 2`."""
    return f"the {_FUNCTIONS[failure.function]} is {failure.value}"


def _claim(failure: Failure, sentence: str) -> str:
    kind, subject = failure.kind, failure.subject
    if kind == "missing":
        return sentence or f"no {subject}"
    if kind == "present":
        return sentence or f"{failure.literal} fails: {subject} holds"
    if kind == "late":
        return f"{subject} came only after this rule was grounded"
    if kind == "aggregate" and failure.rejects and failure.bounds and not failure.negated:
        operator, bound = failure.bounds[0]
        rejected = _NEEDS.get(operator, "anything but {}").format(bound)
        return f"{value_words(failure)}, and {failure.value} is allowed: it takes {rejected} to be rejected"
    if kind == "comparison" and failure.expression:
        return f"{subject} is false ({failure.expression})"
    if kind == "aggregate":
        return f"{value_words(failure)}, but {_need(failure)}"
    if kind == "theory" and failure.value:
        return f"{subject} is false, with {failure.value}"
    return f"{subject} is {'undefined' if kind == 'undefined' else 'false'}"


def _need(failure: Failure) -> str:
    if failure.negated:
        return "it must not be " + " and ".join(f"{operator} {bound}" for operator, bound in failure.bounds)
    if not failure.bounds:
        return "its bound is undefined"
    (operator, bound), count = failure.bounds[0], failure.function == "#count"
    if operator == "!=":
        return "it must not be"
    amount = bound if operator == ">=" and count else _NEEDS[operator].format(bound)
    return f"{amount} {'are' if count and bound != '1' else 'is'} {'allowed' if operator[0] == '<' else 'needed'}"
