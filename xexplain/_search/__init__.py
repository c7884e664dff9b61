"""Stage 3: supports in, explanations out, by the encoding or by the construction of Theorem 1."""
