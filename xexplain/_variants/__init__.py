"""Rewritten copies of the user's program, for questions that its own Control must not be asked."""
