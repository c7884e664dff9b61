"""What a document says about other answer sets than the one at hand in; out whether clingo confirms it."""

from __future__ import annotations

from collections.abc import Sequence

from ..._base import native
from ..._program.answer_set import AnswerSet
from .audit import Audit
from .conflicts import check_conflict, is_qualified
from .fed import parse_atoms
from .truth import EFFORT, holds, literals_of, opposite
from .verdict import Record, confirm, require


def check_possible(finding: Record, answer: AnswerSet | None, audit: Audit, where: str) -> None:
    """Whether some answer set meets a why-not's goal, with its witnesses or its conflict."""
    goal, qualified = literals_of(finding["atom"]), is_qualified(finding)
    if qualified:
        audit.unchecked.add("what holds only under the assumptions of a solve call")
    others = [(key, finding[key]) for key in ("witness", "best") if finding.get(key)]
    confirm(finding["possible"] or not others, where, "it has a witness, but says that there may be none")
    confirm(
        not (finding["possible"] and finding.get("conflict")), where, "it has a conflict, but says that it is possible"
    )
    for key, other in others if answer else ():
        assert answer
        check_other(other, goal, answer, audit, f"{where}, its {key}", qualified)
    shown = finding["holds"] or (others and answer) or (qualified and not finding["possible"])
    if finding["possible"] is not None and not shown:
        with audit.unchecked.unless_quick("whether a goal is possible"):
            possible = audit.oracle.possible(goal)
            confirm(possible == finding["possible"], where, f"{'some' if possible else 'no'} answer set meets it")
    check_conflict(finding, goal, audit, where)


def check_other(
    change: Record, goal: Sequence[str], answer: AnswerSet, audit: Audit, where: str, qualified: bool = False
) -> AnswerSet:
    """A witness, a best answer or a difference leads to an answer set that meets the goal, at the stated cost."""
    require(change, "add remove choices cost", where)
    added, removed = set(change["add"]), set(change["remove"])
    for atom in (*added, *removed):
        confirm((atom in answer.atoms) == (atom in removed), where, f"{atom} is no change to this answer")
    confirm(added.union(removed).issuperset(change["choices"]), where, "it has a choice that it does not change")
    kept = [handle for atom, handle in answer.atoms.items() if atom not in removed]
    other = audit.oracle.variant.check([*kept, *native.handles(parse_atoms(added))])
    confirm(other, where, "these changes give no answer set")
    assert other
    for literal in goal:
        confirm(holds(literal, other) is not False, where, f"it does not meet {literal}")
    cost = list(other.cost)
    confirm(change["cost"] in (cost, cost if answer.cost else []), where, f"it costs {cost}, not {change['cost']}")
    audit.unchecked.add("that no other answer set is nearer, and which of its changes are choices")
    if change.get("proven") and goal and change["cost"] and not qualified:
        with audit.unchecked.unless_quick("that no cheaper answer set meets a goal"):
            confirm(not audit.oracle.cheaper(cost, goal), where, "a cheaper answer set meets the goal")
    return other


def check_why(finding: Record, answer: AnswerSet, audit: Audit, where: str) -> None:
    """An atom's standing, that of each choice in its proof, and what forces it."""
    require(finding, "atom holds standing conflict conflict_steps given best choices", where)
    atom = finding["atom"]
    confirm(holds(atom, answer) == finding["holds"], where, f"{atom} is {'not ' * finding['holds']}true in the model")
    if is_qualified(finding):
        audit.unchecked.add("what holds only under the assumptions of a solve call")
        return
    if not finding["holds"]:
        return
    lacking = [opposite(atom)]
    other = finding["best"] and check_other(finding["best"], lacking, answer, audit, f"{where}, its best")
    for each in [finding, *finding["choices"]]:
        require(each, "atom standing", where)
        confirm(holds(each["atom"], answer), where, f"its choice {each['atom']} is false in the model")
        if each["standing"]:
            _check_standing(each["atom"], each["standing"], other if each is finding else None, answer, audit, where)
    check_conflict(finding, lacking, audit, where)
    given = finding["given"]
    if given is not None:
        confirm(all(each in answer.atoms and each != atom for each in given), where, "it is given a false atom")
        with audit.unchecked.unless_quick("that an atom is forced by what it is given"):
            confirm(not audit.oracle.possible([*given, *lacking]), where, f"what it is given does not force {atom}")
            for spare in given:
                needed = audit.oracle.possible([*[e for e in given if e != spare], *lacking], effort=EFFORT)
                confirm(needed, where, f"{atom} is forced without {spare}")


def _check_standing(
    atom: str, standing: str, other: AnswerSet | None, answer: AnswerSet, audit: Audit, where: str
) -> None:
    """`other` is an answer set without the atom, if one is known."""
    oracle, lacking, cost = audit.oracle, [opposite(atom)], list(answer.cost)
    with audit.unchecked.unless_quick("whether an atom is forced, cheaper or free"):
        forced = not other and not oracle.possible(lacking)
        confirm(forced == (standing == "forced"), where, f"{atom} is {'' if forced else 'not '}forced")
        if not forced:
            free = not cost or (other and list(other.cost) <= cost) or oracle.possible(lacking, (), cost, EFFORT)
            confirm(standing == ("free" if free else "cheaper"), where, f"{atom} is not {standing}")
