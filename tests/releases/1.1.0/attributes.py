"""All that a result of release 1.1.0 holds, read out as JSON values."""

from collections.abc import Mapping

from pydantic import BaseModel

_CACHES = {"_index", "_why_false"}


def attributes(value):
    if isinstance(value, BaseModel):
        return value.model_dump(mode="json", exclude_unset=True)
    if isinstance(value, Mapping):
        return {key: attributes(each) for key, each in value.items()}
    if isinstance(value, frozenset | set):
        return sorted(value)
    if not type(value).__module__.startswith("xexplain"):
        return [attributes(each) for each in value] if isinstance(value, tuple | list) else value
    names = [*getattr(value, "_fields", ()), *getattr(value, "__dict__", ()), *getattr(value, "__slots__", ())]
    found = {name: attributes(getattr(value, name)) for name in names if name not in _CACHES}
    if isinstance(value, tuple) and not hasattr(value, "_fields"):
        found["items"] = attributes(list(value))
    return {"class": type(value).__name__, **found}
