"""The user's program in clingo's hands: what was loaded, what was grounded when, and its answer sets."""
