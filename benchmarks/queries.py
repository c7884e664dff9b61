"""queries.py FILE N: explains N atoms of one answer, one query each, through the Python interface."""

import random
import sys

from xexplain import Explainer


def main(path: str, number: str) -> None:
    explainer = Explainer()
    explainer.load(path)
    answer = next(explainer.solve())
    for atom in random.Random(1).sample(answer.model, int(number)):
        answer.explain(atom)


if __name__ == "__main__":
    main(*sys.argv[1:])
