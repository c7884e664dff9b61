"""Every small change of a JSON document: a key or an item deleted, a value changed, or an item invented."""

from contextlib import contextmanager
from typing import NamedTuple

_GONE = object()


class Mutation(NamedTuple):
    path: str
    """The keys that lead to the change, without list indexes, such as `answers.explanations.nodes.premises`."""
    action: str
    """`delete` for a key, `drop` for an item, `change` or `invent`."""
    holder: object
    key: object
    value: object

    @contextmanager
    def applied(self):
        """The document is changed inside, and whole again afterwards."""
        before = self.holder.copy()
        if self.value is _GONE:
            del self.holder[self.key]
        else:
            self.holder[self.key] = self.value
        try:
            yield
        finally:
            self.holder.clear()
            self.holder.update(before) if isinstance(before, dict) else self.holder.extend(before)


def _other(value):
    """A value of the same type that no test program has."""
    if isinstance(value, bool):
        return not value
    if isinstance(value, int):
        return value + 77
    return value.replace("(", "(77,", 1) if "(" in value else f"zz{value}" if value[:1].islower() else f"{value}77"


def mutations(value, path=""):
    """All mutations below a dictionary or a list."""
    for key, child in value.items() if isinstance(value, dict) else enumerate(value):
        named = isinstance(key, str) and not path.endswith(("bindings", "parameters"))
        here = f"{path}.{key}".lstrip(".") if named else path
        yield Mutation(here, "delete" if named else "drop", value, key, _GONE)
        if isinstance(child, bool | int | str):
            yield Mutation(here, "change", value, key, _other(child))
        elif isinstance(child, dict):
            if here.endswith(("bindings", "parameters")):
                yield Mutation(here, "invent", value, key, {**child, "Zz": "1"})
            yield from mutations(child, here)
        elif isinstance(child, list):
            if not child or isinstance(child[0], str | int):
                yield Mutation(here, "invent", value, key, [*child, 77 if here.endswith(("cost", "members")) else "zz"])
            yield from mutations(child, here)
