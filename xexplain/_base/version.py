"""The versions of the package and of its JSON document."""

VERSION = "1.0.0"
FORMAT_VERSION = 1
