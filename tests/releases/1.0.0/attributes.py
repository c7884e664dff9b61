"""Every attribute that release 1.0.0 documents for a result or an error, read out as JSON values."""

from collections.abc import Mapping

import xexplain


def _fields(names, **records):
    """A reader of the plain attributes in `names`, and of those that hold records, each with its own reader."""

    def read(value):
        if value is None:
            return None
        readers = {**dict.fromkeys(names.split(), _plain), **records}
        return {name: reader(getattr(value, name)) for name, reader in readers.items()}

    return read


def _plain(value):
    if isinstance(value, Mapping):
        return dict(value)
    return [_plain(each) for each in value] if isinstance(value, tuple | list) else value


def _each(reader):
    return lambda values: [reader(value) for value in values]


_node = _fields(
    "atom kind label file line column end_line instance premises bindings parameters text muted muted_body",
    conditions=_each(_fields("literal reading text")),
    aggregates=_each(_fields("function value bounds sign", elements=_each(_fields("terms atoms conditions used")))),
)
_explanation = _fields("roots cost", nodes=_each(_node))
_blocked = _fields(
    "file line end_line label bindings reason given instead external",
    failed=_each(_fields("literal reading missing present")),
)
_absence = _fields("atom text omitted cut", blocked=_each(_blocked))
_error = _fields("message file line column")


def _proof(proof):
    return {**_fields("atom", node=_node, premises=_each(_proof))(proof), "order": [node.atom for node in proof]}


def _why_not(why_not):
    return _fields(
        "atom holds possible loops suggestion note",
        blocked=_each(_blocked),
        absences=lambda absences: {atom: _absence(absence) for atom, absence in absences.items()},
        proofs=_explanation,
        witness=_fields("add remove choices cost nearest"),
        conflict=_conflict,
    )(why_not)


def _conflict(conflict):
    member = _fields("kind file line end_line bindings rule text atoms", facts=_each(_node), why_not=_each(_why_not))
    return {**_fields("minimal note")(conflict), "members": _each(member)(conflict)}


def _document(document):
    return document.model_dump(mode="json", exclude_unset=True)


_READERS = {
    "Explanation": _explanation,
    "Proof": _proof,
    "Node": _node,
    "WhyNot": _why_not,
    "Conflict": _conflict,
    "Document": _document,
    "CaseResult": _document,
    **dict.fromkeys(("XexplainError", "InputError", "NoExplanation", "VerificationError", "Interrupted"), _error),
}


def attributes(value):
    name = next(name for name in _READERS if type(value) is getattr(xexplain, name))
    return {"class": name, "attributes": _READERS[name](value)}
