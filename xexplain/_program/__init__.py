"""The user's program in clingo's hands: what was loaded, what was grounded when, and the answer sets that came of it."""
