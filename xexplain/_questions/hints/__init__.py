"""Likely mistakes, found from the program's text and from what it can ground. None of it needs an answer set."""
