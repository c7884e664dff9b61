"""Other answer sets that meet a goal: the nearest one, and the best."""
