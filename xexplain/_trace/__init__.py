"""Finds the ground rules that support the queried atoms in an answer set: the paper's SUP(P,I,p)."""
