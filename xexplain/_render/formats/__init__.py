"""One module for each output format: outlines in, a document out. No format asks what kind of result it draws.

To add a format, subclass `Writer` (or `Gallery`, for pictures) and give it a row in `FORMATS`.
"""
