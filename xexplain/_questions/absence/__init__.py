"""Why an atom is false in one answer set: the rule instances that could have derived it, and what stops each."""
