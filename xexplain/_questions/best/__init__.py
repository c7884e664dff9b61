"""Finds other answer sets: the best that meets a goal, the nearest, and what they differ in."""

from .changes import add_sentences_of
from .objective import held_to, least_objective
from .question import alternatives, nearest_change
from .search import cheapest, cheapest_beside, excluding, share
from .space import AnswerSpace, PricedAnswer, space_of

__all__ = [
    "AnswerSpace",
    "PricedAnswer",
    "add_sentences_of",
    "alternatives",
    "cheapest",
    "cheapest_beside",
    "excluding",
    "held_to",
    "least_objective",
    "nearest_change",
    "share",
    "space_of",
]
