"""Finds a conflict by counting: lower bounds on chosen atoms that add up to more than the upper bounds allow."""

from .certificate import Certificate, certificate_of

__all__ = ["Certificate", "certificate_of"]
