"""Stage 1: source text and annotations in, labelled rules out."""
