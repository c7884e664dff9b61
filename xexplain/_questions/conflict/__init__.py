"""Why there is no answer set: the ground requirements that cannot hold together."""
