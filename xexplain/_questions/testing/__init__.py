"""Runs the cases of test files.

`verdicts.py` decides what fails, and explains nothing. `diagnosis.py` explains a failure with the other questions, and
`coverage.py` finds what no case depends on.
"""

from .diagnosis import muted_among, why_refused
from .verdicts import CaseRun, read_cases, with_case

__all__ = ["CaseRun", "muted_among", "read_cases", "why_refused", "with_case"]
