"""Why an atom is false, and why there is no answer set."""
