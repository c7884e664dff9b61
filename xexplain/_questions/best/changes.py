"""Lists the changes that lead from one answer set to another, and what they do to the cost."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import Any

from ..._base.native import Handle
from ..._base.terms import natural
from ..._findings.best import Difference, TheoryCostChange
from ..._program.answer_set import AnswerSet, ProgramState
from ..._semantics.variables import theory_cost, values_of
from ..._semantics.voice import Voice
from ..context import Context
from ..cost import cost_items, in_order

_MOST_PROVED = 40
"""So many atoms of a result get the sentence of the rule that derives them, which takes a proof."""


def difference(here: AnswerSet, there: AnswerSet, chosen: Collection[Handle], context: Context) -> Difference:
    options = context.options
    add, remove = changed(here, there), changed(there, here)
    handles = {**{atom: there.atoms[atom] for atom in add}, **{atom: here.atoms[atom] for atom in remove}}
    result = Difference(add, remove, tuple([atom for atom, handle in handles.items() if handle in chosen]))
    before, after = ({item[:3]: item for item in cost_items(each, options)} for each in (here, there))
    result.cost_before, result.cost = tuple(here.cost), tuple(there.cost)
    result.full = options.full
    result.assignment, theory = dict(values_of(there)), here.rules.program.theory
    if (paid := theory_cost(here)) is not None and (to_pay := theory_cost(there)) is not None:
        result.theory_cost = TheoryCostChange(
            theory.minimized.variable if theory.minimized else "&minimize", paid, to_pay
        )
    gone = [item._replace(weight=-item.weight) for key, item in before.items() if key not in after]
    result.cost_changes = tuple(in_order([*[item for key, item in after.items() if key not in before], *gone]))
    shown = {*here.shown_handles, *there.shown_handles}
    result.hidden = frozenset([atom for atom, handle in handles.items() if handle not in shown])
    for answer, atoms in ((there, add), (here, remove)):
        first = sorted(atoms, key=lambda atom: (handles[atom] not in chosen, atom in result.hidden))
        add_sentences_of(result, first, answer, context)
    return result


def changed(here: AnswerSet, there: AnswerSet) -> tuple[str, ...]:
    """The atoms that only the second has."""
    return tuple(sorted(there.spell(list(set(there.handles).difference(here.handles))), key=natural))


def chosen_among(atoms: Sequence[str], answer: AnswerSet, context: Context, externals: bool) -> tuple[str, ...]:
    """Those of some true atoms whose own step is a choice or a disjunction, or, with `externals`, an external."""
    labels, kinds = context.prover(answer).labels(list(atoms)), ("choice", "disjunction", *["external"] * externals)
    return tuple([atom for atom in atoms if labels[atom].origin.kind in kinds])


def add_sentences_of(result: Any, atoms: Sequence[str], answer: AnswerSet, context: Context) -> None:
    """Add some true atoms to the `sentences` and to the `muted` of a result."""
    sentences, muted = Voice(answer, context.options.muting).literals(atoms)
    if answer.rules.has_sentences and answer.stable is not False and atoms:
        graph = context.prover(answer).first(atoms[:_MOST_PROVED], context.options)
        sentences |= {atom: graph[atom].text for atom in graph.roots if graph[atom].text}
    result.sentences, result.muted = {**result.sentences, **sentences}, result.muted | muted


def projection(state: ProgramState) -> str:
    """What the user's `--project` looks at: `show` for the shown atoms, `project` for those of `#project`, or `no`."""
    mode = state.rules.program.solve_option("project").partition(",")[0]
    if mode != "auto":
        return mode
    return "project" if state.rules.has("project") else "show"
