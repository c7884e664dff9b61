"""The exact determinant of a graph's Laplacian minor, which counts its arborescences (the matrix-tree theorem)."""

from __future__ import annotations

import heapq
from collections.abc import Callable
from fractions import Fraction
from math import lcm, prod


def determinant(matrix: dict[str, dict[str, int]], tick: Callable[[], None]) -> int:
    """The determinant of a sparse matrix. Its rows are diagonally dominant, so a zero pivot makes it zero.

    Rows with few neighbours are eliminated first, which keeps chains and ladders linear. The rest is dense.
    """
    rows = {name: {column: Fraction(value) for column, value in row.items()} for name, row in matrix.items()}
    users: dict[str, set[str]] = {name: set() for name in rows}
    for name, row in rows.items():
        for column in row:
            users[column].add(name)
    result = Fraction(1)
    heap = sorted((len(rows[name]) * len(users[name]), name) for name in rows)
    while heap:
        cost, name = heapq.heappop(heap)
        if name not in rows or cost != len(rows[name]) * len(users[name]):
            continue
        if 8 * cost > len(rows) ** 2:
            break
        tick()
        row = rows.pop(name)
        pivot = row.pop(name, 0)
        if not pivot:
            return 0
        result *= pivot
        above = users.pop(name) - {name}
        for column in row:
            users[column] = users[column] - {name} | above
        for other in above:
            factor = rows[other].pop(name) / pivot
            for column, value in row.items():
                rows[other][column] = rows[other].get(column, 0) - factor * value
        for other in above.union(row):
            heapq.heappush(heap, (len(rows[other]) * len(users[other]), other))
    scales = [lcm(*[value.denominator for value in row.values()]) for row in rows.values()]
    dense = [[int(row.get(column, 0) * scale) for column in rows] for row, scale in zip(rows.values(), scales)]
    return int(result * _bareiss(dense, tick) / prod(scales))


def _bareiss(rows: list[list[int]], tick: Callable[[], None]) -> int:
    previous = 1
    while rows:
        pivot, *top = rows[0]
        if not pivot:
            return 0
        reduced = []
        for lead, *rest in rows[1:]:
            tick()
            reduced.append([(pivot * value - lead * upper) // previous for value, upper in zip(rest, top)])
        rows, previous = reduced, pivot
    return previous
