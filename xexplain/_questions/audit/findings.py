"""Has clingo confirm what a document says about other answer sets than the one at hand."""

from __future__ import annotations

from collections.abc import Sequence

from ..._base import native
from ..._program.answer_set import AnswerSet
from ..._variants.solver import Solution, Undecided
from .audit import Audit
from .conflicts import check_conflict, is_qualified
from .fed import parse_atoms
from .statements import changed_tuples, check_cost_items
from .truth import EFFORT, literals_of, meets, opposite
from .verdict import ASSUMED, Record, confirm, differs, require

_MOST_IMPROVEMENTS = 200


def check_possible(finding: Record, answer: AnswerSet | None, audit: Audit, where: str) -> None:
    """Whether some answer set meets a why-not's goal, with its witnesses or its conflict."""
    goal, qualified = literals_of(finding["atom"]), is_qualified(finding)
    if qualified:
        audit.unchecked.add(ASSUMED)
    confirm(not finding["holds"] or finding["possible"] is not False, where, "it holds, but is called impossible")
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
        confirm(meets(literal, other) is not False, where, f"it does not meet {literal}")
    cost = list(other.cost)
    confirm(change["cost"] in (cost, cost if answer.cost else []), where, f"it costs {cost}, not {change['cost']}")
    if "cost_changes" in change and answer.cost:
        check_cost_items(change["cost_changes"], changed_tuples(answer, other, audit), audit, where)
    before = change.get("cost_before", list(answer.cost))
    confirm(before == list(answer.cost), where, differs("cost before", before, list(answer.cost)))
    audit.unchecked.add("that no other answer set is nearer, and which of its changes are choices")
    if change.get("proven") and change["cost"] and not qualified:
        with audit.unchecked.unless_quick("that no cheaper answer set meets a goal"):
            confirm(not audit.oracle.cheaper(cost, goal), where, "a cheaper answer set meets the goal")
    if "margin" in change and change["cost"] and goal and not qualified:
        _check_margin(change["margin"], goal, answer, other, audit, f"{where}, its margin")
    return other


def _check_margin(
    margin: Record | None, goal: Sequence[str], answer: AnswerSet, best: AnswerSet, audit: Audit, where: str
) -> None:
    """It leads to the best answer from the cheapest one without the goal. With no margin, that is this answer."""
    oracle, rival = audit.oracle, answer
    if margin:
        require(margin, "add remove", where)
        kept = [handle for atom, handle in best.atoms.items() if atom not in margin["add"]]
        found = oracle.variant.check([*kept, *native.handles(parse_atoms(margin["remove"]))])
        confirm(found, where, "it starts from no answer set")
        assert found
        rival = found
        confirm(not all(meets(each, rival) for each in goal), where, "it starts from one that meets the goal")
        check_other({**margin, "proven": False}, (), rival, audit, where)
    if not margin or margin.get("proven"):
        with audit.unchecked.unless_quick("that no cheaper answer set fails a goal"):
            cheaper = any(oracle.cheaper(rival.cost, [opposite(each)]) for each in goal)
            confirm(not cheaper, where, "a cheaper answer set does not meet the goal")


def check_why(finding: Record, answer: AnswerSet, audit: Audit, where: str) -> None:
    """An atom's standing, that of each choice in its proof, and what forces it."""
    require(finding, "atom holds standing conflict given best choices", where)
    atom = finding["atom"]
    confirm(meets(atom, answer) == finding["holds"], where, f"{atom} is {'not ' * finding['holds']}true in the model")
    if is_qualified(finding):
        audit.unchecked.add(ASSUMED)
        return
    if not finding["holds"]:
        confirm(finding["standing"] is None, where, "a false atom has no standing")
        if finding["best"]:
            check_other(finding["best"], [atom], answer, audit, f"{where}, its best")
        check_conflict(finding, [atom], audit, where)
        return
    lacking = [opposite(atom)]
    other = finding["best"] and check_other(finding["best"], lacking, answer, audit, f"{where}, its best")
    by_optimum = "meant" in finding  # up to release 1.1.0, standings were measured against the answer itself
    for each in [finding, *finding["choices"]]:
        require(each, "atom standing", where)
        confirm(meets(each["atom"], answer), where, f"its choice {each['atom']} is false in the model")
        if each["standing"]:
            _check_standing(
                each["atom"], each["standing"], other if each is finding else None, answer, audit, where, by_optimum
            )
    check_conflict(finding, lacking, audit, where)
    for each in finding.get("forced_choices", ()):
        check_conflict(each, [opposite(each["atom"])], audit, f"{where}, its choice {each['atom']}")
    given = finding["given"]
    if given is not None:
        confirm(all(each in answer.atoms and each != atom for each in given), where, "it is given a false atom")
        with audit.unchecked.unless_quick("that an atom is forced by what it is given"):
            confirm(not audit.oracle.possible([*given, *lacking]), where, f"what it is given does not force {atom}")
            for spare in given:
                needed = audit.oracle.possible([*[e for e in given if e != spare], *lacking], effort=EFFORT)
                confirm(needed, where, f"{atom} is forced without {spare}")


def _check_standing(
    atom: str, standing: str, other: AnswerSet | None, answer: AnswerSet, audit: Audit, where: str, by_optimum: bool
) -> None:
    """`other` is an answer set without the atom, if one is known."""
    oracle, lacking, cost = audit.oracle, [opposite(atom)], list(answer.cost)
    with audit.unchecked.unless_quick("whether an atom is forced, cheaper or free"):
        forced = not other and not oracle.possible(lacking)
        confirm(forced == (standing == "forced"), where, f"{atom} is {'' if forced else 'not '}forced")
        if not forced:
            cost = _optimum(cost, audit) if by_optimum and cost else cost
            free = not cost or (other and list(other.cost) <= cost) or oracle.possible(lacking, (), cost, EFFORT)
            confirm(standing == ("free" if free else "cheaper"), where, f"{atom} is not {standing}")


def _optimum(cost: list[int], audit: Audit) -> list[int]:
    """The least cost of any answer set, from one that is reached. Raises `Undecided` if that is hard to tell."""
    variant = audit.oracle.variant
    for _ in range(_MOST_IMPROVEMENTS):
        found = variant.solve(effort=EFFORT, at_most=[*cost[:-1], cost[-1] - 1])
        if not isinstance(found, Solution):
            return cost
        cost = list(found.cost)
    raise Undecided


def check_difference(change: Record, first: AnswerSet, answer: AnswerSet, audit: Audit, where: str) -> None:
    """The changes lead from the document's first answer to this one."""
    for key, one, other in (("add", answer, first), ("remove", first, answer)):
        real = one.atoms.keys() - other.atoms.keys()
        confirm(set(change[key]) == real, where, differs(f"atoms to {key}", change[key], real))
    if first.stable and answer.stable and first.rules is answer.rules:
        check_other(change, (), first, audit, where)


def check_varies(document: Record, audit: Audit) -> None:
    """Each of the atoms is shown by some answer set and not by another, and no further one is."""
    details, oracle = document.get("varies_details") or {}, audit.oracle
    if is_qualified(details):
        audit.unchecked.add(ASSUMED)
        return
    shown = audit.auditor.showing.conditions
    literals = dict(zip(audit.state.spell(list(shown)), shown.values()))
    with audit.unchecked.unless_quick("which atoms vary"):
        for atom in document["varies"]:
            confirm(atom in literals, "varies", f"{atom} does not vary")
        listed = {literals[atom]: atom for atom in document["varies"]}
        some = oracle.values(literals.values())
        confirm(some is not None or not listed, "varies", "there is no answer set")
        differing = {literal: -literal if literal in (some or ()) else literal for literal in literals.values()}
        waiting = {differing[literal]: atom for literal, atom in listed.items()}
        while waiting:
            other = oracle.values(waiting, [oracle.variant.either([[each] for each in waiting])])
            confirm(other, "varies", f"{next(iter(waiting.values()))} does not vary")
            waiting = {literal: atom for literal, atom in waiting.items() if literal not in (other or ())}
        if some is not None and details.get("complete", True):
            named = set(document["varies"])
            rest = [[differing[literal]] for atom, literal in literals.items() if atom not in named]
            confirm(not oracle.possible(also=[oracle.variant.either(rest)]), "varies", "a further shown atom varies")
