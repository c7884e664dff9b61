"""What each construct of the language means (the table of docs/semantics.md): heads, premises and requirements.

Terms, bodies and patterns are also evaluated here, in Python, for what the grounder cannot say: which literal fails.
"""
