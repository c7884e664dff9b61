"""Says whether some statements fire in an answer set, and if not, which of their instances come nearest."""

from .question import RuleQuestion, WhyAllowedQuestion

__all__ = ["RuleQuestion", "WhyAllowedQuestion"]
