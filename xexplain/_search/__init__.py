"""Stage 3: supports in, explanations out, by the paper's encoding x(P) or by the construction of Theorem 1."""
