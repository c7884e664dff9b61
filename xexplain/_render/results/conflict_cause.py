"""Words the cause of a conflict, above the main steps by which its values come about."""

from __future__ import annotations

from ..._base.words import listed
from ..._findings.conflict import Cause, Conflict
from ..._graph import Explanation
from ..outline import Proofs
from .conflict_steps import each_of, spoken


def cause_of(conflict: Conflict) -> Cause | None:
    """The cause, if people may be told it."""
    cause = conflict.cause
    return cause if cause and not cause.muted else None


def cause_lines(conflict: Conflict) -> list[str]:
    """The test with the atoms that give its values, and then how it breaks its member."""
    if not (cause := cause_of(conflict)):
        return []
    member, test = conflict[cause.member], cause.test
    if cause.kind == "missing":
        test = "; ".join(conflict.sentences.get(f"not {test}", ())) or f"there is no {test}"
    test += f", with {each_of(conflict, cause.given)}" if cause.given else ""
    place = f"[{cause.file}:{cause.line}]"
    if cause.kind == "closest":
        count = next(len(each.members) for each in conflict.alike if cause.member in each.members)
        holds = f"{cause.written or 'that comparison'} holds in all {count:,} instances of that rule"
        return [f"Cause: {test}  {place}", f"In this conflict, {holds}, and in none by less."]
    path = [spoken(conflict, each) for each in dict.fromkeys([cause.path[-1], cause.path[0]])]
    lines = [f"So {', and in the end '.join(path)}, which breaks {member.file}:{member.line}."]
    if cause.forced is None:
        return [f"Cause, in one example that meets all the other requirements: {test}  {place}", *lines]
    if cause.forced and len(conflict) > 1:
        same = cause.forced == cause.given and len(cause.given) > 1
        atoms = "those atoms" if same else listed([spoken(conflict, each) for each in cause.forced], 4)
        lines.append(f"The other requirements force {atoms}.")
    return [f"Cause: {test}  {place}", *lines]


def cause_proofs(conflict: Conflict) -> list[Proofs]:
    """The main steps of each given atom that has some, or in a full view all its steps."""
    if not (cause := cause_of(conflict)):
        return []
    graph = cause.proof
    if not conflict.view.full:
        main = [graph[atom].for_people() for atom in cause.main]
        bare = [node._replace(conditions=(), aggregates=(), public=None) for node in main]
        nodes = [node._replace(premises=tuple(filter(cause.main.__contains__, node.premises))) for node in bare]
        graph = Explanation([atom for atom in graph.roots if atom in cause.main], nodes, view=graph._view)
    roots = [atom for atom in graph.roots if graph[atom].premises and graph[atom].kind == "rule"]
    return [Proofs(graph, roots)] if roots else []
