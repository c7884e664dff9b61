"""Writes the output formats, in one module for each. No format asks what kind of result it draws.

To add a format, subclass `Writer` (or `Gallery`, for pictures) and give it a row in `FORMATS`.
"""
