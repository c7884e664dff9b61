"""Stage 1: source text and annotations in, statements out. Their ground instances are the paper's rules."""
