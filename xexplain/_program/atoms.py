"""Holds ground atoms so that rule bodies can be joined against them: an answer set's, or all that can be grounded."""

from __future__ import annotations

from collections.abc import Sequence

from .._base.terms import Signature, split, splitter
from .rules import Rules
from .theory import TheoryModel

Row = tuple[str, Sequence[str]]
"""An atom and its arguments."""

_FEW = 8
"""So many rows are searched without an index."""

_MANY = 2000
"""For so many atoms with nested terms, as Spack has, it pays to compile a pattern that splits them."""


class Atoms:
    """Some atoms of one program. A subclass says which: it gives `of` and `truth`."""

    theory_model: TheoryModel | None = None
    """The truth of the theory atoms, and the theory solver's assignment."""

    def __init__(self, rules: Rules) -> None:
        self.rules = rules
        self._rows: dict[Signature, list[Row]] = {}
        self._columns: dict[tuple[Signature, int], dict[str, None]] = {}
        self._indexes: dict[tuple[object, ...], dict[str, list[Row]]] = {}

    def of(self, predicate: Signature) -> Sequence[str]:
        """The atoms of a predicate that are true, or can be."""
        raise NotImplementedError

    def truth(self, atom: str, call: int | None = None) -> bool | None:
        """Whether the atom is true, for a rule of that ground call. None if the solver decides."""
        raise NotImplementedError

    def size(self, predicate: Signature) -> int:
        return len(self.of(predicate))

    def rows(self, predicate: Signature) -> Sequence[Row]:
        if predicate not in self._rows:
            atoms = self.of(predicate)
            if len(atoms) > _MANY and (atoms[0].count("(") > 1 or '"' in atoms[0]):
                match = splitter(predicate)
                self._rows[predicate] = [(atom, m.groups() if (m := match(atom)) else split(atom)[1]) for atom in atoms]
            else:
                self._rows[predicate] = [(atom, split(atom)[1]) for atom in atoms]
        return self._rows[predicate]

    @property
    def listed(self) -> int:
        """How many atoms have been split into rows so far, which is most of what joins cost."""
        return sum(map(len, list(self._rows.values())))

    def lookup(self, predicate: Signature, known: Sequence[str | None]) -> Sequence[Row]:
        """The atoms that have the known arguments. One that ends in `(` stands for any term with that name.

        It narrows the rows by one argument after another, and indexes only those rows that some lookup has come to.
        """
        rows = self.rows(predicate)
        path: tuple[object, ...] = (predicate,)
        for place, value in enumerate(known):
            if value is None:
                continue
            by_name = value[-1] == "("
            if len(rows) <= _FEW:
                rows = [row for row in rows if row[1][place] == value or (by_name and row[1][place].startswith(value))]
                continue
            path += (place, by_name)
            index = self._indexes.get(path)
            if index is None:
                index = {}
                for row in rows:
                    index.setdefault(row[1][place].partition("(")[0] + "(" if by_name else row[1][place], []).append(
                        row
                    )
                self._indexes[path] = index
            rows = index.get(value, ())
            path += (value,)
        return rows

    def column(self, predicate: Signature, place: int) -> dict[str, None]:
        """The values that the predicate's atoms have as one argument, as an ordered set."""
        if (predicate, place) not in self._columns:
            self._columns[predicate, place] = dict.fromkeys([row[place] for _, row in self.rows(predicate)])
        return self._columns[predicate, place]
