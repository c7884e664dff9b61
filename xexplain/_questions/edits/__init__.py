"""Finds what would change the outcome, by editing a program's inputs.

`inputs.py` says what may change, and `trial.py` grounds the program with some edits made and others left to the solver.
`reach.py` decides whether editing only some inputs can meet a goal. For numbers it tries many values in one grounding
(`worlds.py`), or rules them all out at once (`abstraction.py`). `search.py` finds the minimal sets, which `question.py`
and `conflicts.py` report. `what_if.py` makes the edited program itself.
"""

from .conflicts import input_conflicts, input_repairs, over_inputs

__all__ = ["input_conflicts", "input_repairs", "over_inputs"]
