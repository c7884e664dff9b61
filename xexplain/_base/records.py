"""`typing.NamedTuple`, less its checking of annotations at import, which took a twentieth of a small run."""

from __future__ import annotations

from collections import namedtuple
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from typing import NamedTuple as NamedTuple
else:

    class _Record(type):
        def __new__(cls, name, bases, namespace):
            if not bases:
                return super().__new__(cls, name, bases, namespace)
            fields = list(namespace.get("__annotations__", ()))
            given = [field in namespace for field in fields]
            if given != sorted(given):
                raise TypeError(f"in {name}, a field without a default follows one with a default")
            defaults = [namespace.pop(field) for field in fields if field in namespace]
            record = namedtuple(name, fields, defaults=defaults, module=namespace["__module__"])
            for key, value in namespace.items():
                setattr(record, key, value)
            return record

    class NamedTuple(metaclass=_Record):
        """Subclasses become named tuples."""
