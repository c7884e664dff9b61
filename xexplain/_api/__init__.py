"""The Python front: `Explainer` and `Answer`. They build questions for a session, and hold no reasoning."""
