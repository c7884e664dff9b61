"""Evaluates terms and rule bodies against an answer set, in Python.

The grounder finds the instances that hold. This package answers what it cannot: which literal fails, with which
values, and the small questions of annotations and side conditions.
"""
