"""Variants: the user's program, rewritten, in a Control of its own.

They answer what the user's Control must not be asked: whether another answer set exists, and which requirements
exclude it. `variant.py` builds and solves one, `rewrites.py` and `switches.py` say how statements change, and
`subsets.py` finds minimal sets of switches.
"""
