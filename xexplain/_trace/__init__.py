"""Stage 2: labelled rules and an answer set in, the ground instances that support the queried atoms out."""
