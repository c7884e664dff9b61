"""Reads source text and annotations into statements. Their ground instances are the paper's rules."""
