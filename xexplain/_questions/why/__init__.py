"""Whether a true atom is forced, cheaper or free."""
