"""Stage 2: labelled rules and an answer set in, the supports of the queried atoms out: SUP(P,I,p)."""
