"""The fronts that solve once and then keep asking. They share a `Workbench`, and hold no reasoning."""
