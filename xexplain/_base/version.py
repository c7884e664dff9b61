"""The versions of the package and of its JSON document."""

VERSION = "1.1.0"
FORMAT_VERSION = 1
