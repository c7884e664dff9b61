"""Finds a conflict by counting: lower bounds on chosen atoms that add up to more than the upper bounds allow."""

from .certificate import Certificate, Summand, certificate_of

__all__ = ["Certificate", "Summand", "certificate_of"]
