"""Checks what comes from elsewhere against the program: a fed model, or a saved document."""

from .completion import Shows
from .fed import read_models, split_assignment

__all__ = ["Shows", "read_models", "split_assignment"]
