"""Checks what comes from elsewhere against the program: a fed model, or a saved document."""
