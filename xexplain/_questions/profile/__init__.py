"""Says why a run is slow.

`marks.py` makes statements tell the meter when they are ground, and `reading.py` turns its figures into a profile.
`spread.py` says why a statement is large, `rewritings.py` proposes smaller forms of it, and `advice.py` checks those.
`question.py` answers `--profile`, and `stopped.py` speaks for a run that was stopped.
"""
