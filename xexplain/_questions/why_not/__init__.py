"""Why a goal does not hold in an answer set, and whether another answer set meets it."""
