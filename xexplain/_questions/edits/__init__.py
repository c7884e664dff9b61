"""Finds what would change the outcome, by editing a program's inputs.

`inputs.py` says what may change, and `trial.py` grounds the program with some edits made and others left to the solver.
`reach.py` decides whether editing only some inputs can meet a goal. For numbers it tries many values in one grounding
(`worlds.py`), or rules them all out at once (`abstraction.py`). For a constant, `nearest.py` chooses the values to try.
`search.py` finds the minimal sets, which `question.py`
and `conflicts.py` report. `what_if.py` makes the edited program itself.
"""

from .claims import Claims, edits_of
from .conflicts import input_conflicts, input_repairs, over_inputs
from .dependence import assigned_sums
from .facts import StatedFacts, fact_patches, may_move
from .inputs import (
    ADDED,
    Input,
    Inputs,
    are_named,
    constant_input,
    constants_after,
    externals,
    facts_after,
    with_argument,
)
from .nearest import PATIENCE, NearestValue, leaps
from .numbers import Tightened
from .trial import LARGE, switched_facts

__all__ = ["input_conflicts", "input_repairs", "over_inputs"]
__all__ += ["ADDED", "Claims", "Input", "Inputs", "StatedFacts", "Tightened", "are_named", "assigned_sums"]
__all__ += ["edits_of", "externals", "fact_patches", "facts_after", "switched_facts", "with_argument"]
__all__ += ["LARGE", "PATIENCE", "NearestValue", "constant_input", "constants_after", "leaps", "may_move"]
