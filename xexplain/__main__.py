"""`python -m xexplain`."""

from ._command import main

if __name__ == "__main__":
    main()
