"""What a conflict lacks in, a sentence for each atom out. It is a part of `conflict.py`, and no kind."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..._base.words import listed
from ..._findings.conflict import Conflict, Lack
from .conflict_steps import spoken


def lacks_of(conflict: Conflict) -> Iterator[str]:
    """A line for each atom that nothing can derive, and further ones for what its rule lacks in turn."""
    for chain in conflict.lacks:
        for depth, lack in enumerate(chain):
            if lack.atom in conflict.muted:
                break
            if lack.file or not depth:
                yield "  " * depth + _lack(conflict, lack, chain[depth + 1 : depth + 2], depth)


def _lack(conflict: Conflict, lack: Lack, following: Sequence[Lack], depth: int) -> str:
    words = f"{lack.atom} cannot be derived{' whatever is chosen' * (not depth)}"
    if sentences := conflict.sentences.get(f"not {lack.atom}"):
        words = f"{'; '.join(sentences)}{', whatever is chosen' * (not depth)}"
    if not lack.file:
        return f"{'; '.join(sentences) if sentences else f'there is no {lack.atom}'}{_instead(conflict, lack)}"
    obstacle = lack.obstacle or ""
    if not obstacle or not conflict.muted.isdisjoint([obstacle.removeprefix("not "), *lack.given]):
        cause = "does not apply"
    elif obstacle.startswith("not "):
        cause = f"is stopped by {spoken(conflict, obstacle.removeprefix('not '))}"
    elif lack.given:
        given = listed([spoken(conflict, atom) for atom in lack.given], 3)
        return f"{words}: {lack.file}:{lack.line} has {given}, but needs {obstacle}"
    else:
        cause = f"needs {spoken(conflict, obstacle)}"
    leaf = "".join(f", and there is none{_instead(conflict, each)}" for each in following if not each.file)
    return f"{words}: {lack.file}:{lack.line} {cause}{leaf or _instead(conflict, lack) * (not following)}"


def _instead(conflict: Conflict, lack: Lack) -> str:
    if lack.similar:
        return f", though {listed(lack.similar)} exists"
    near = lack.nearest and lack.nearest not in conflict.muted
    return f"; the nearest is {spoken(conflict, lack.nearest)}" if lack.nearest and near else ""
