"""Picks one support for each atom, by the paper's encoding x(P) or by the construction of Theorem 1."""
