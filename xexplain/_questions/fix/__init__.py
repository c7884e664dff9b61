"""Finds the small edit after which a program does what is wanted, and confirms it by solving."""
