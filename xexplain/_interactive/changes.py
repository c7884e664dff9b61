"""Makes a change to a program in memory, repeats it on newer files, and finds those that a result offers."""

from __future__ import annotations

import copy
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from difflib import SequenceMatcher
from itertools import accumulate

from .._api.explainer import Explainer
from .._base.records import NamedTuple
from .._base.terms import quote
from .._errors import InputError
from .._findings.changes import ChangeInForce, paired
from .._findings.edits import Claim, Edit, Way
from .._findings.fix import Fix
from .._findings.listing import Repair, Repairs
from .._findings.patch import Patch
from .._program.answer_set import ProgramState
from .._program.constants import outside_constants
from .._program.patching import load_patched, original
from .._questions.edits import Claims
from .._questions.edits.what_if import SupposeQuestion
from .._read.source import Part
from .._render.change_words import change_words, unless_blanked
from .._semantics.goals import goal_of


class Change(NamedTuple):
    """What leads from one version of the program to the next."""

    kind: str
    """`what if`, `assume`, `near`, or `try` for what a result has offered."""
    text: str = ""
    """The edits or the goal, if they were typed."""
    way: Way | None = None
    patches: tuple[Patch, ...] = ()
    constants: Mapping[str, str] = {}
    inputs: Sequence[str] = ()
    """The patterns that named the inputs when it was made."""
    told: ChangeInForce = ChangeInForce()

    def __str__(self) -> str:
        return f"{self.kind} {self.text}" if self.text else "; ".join(change_words(self.told, False))


def offered(result: object, explainer: Explainer) -> Iterator[Change]:
    """The ways, repairs and fixes of a result that can be tried, in its order.

    A repair or a fix with something muted cannot, since the patched source would spell it out.
    """
    items = result.found if isinstance(result, Repairs) else getattr(result, "ways", getattr(result, "fixes", ()))
    for item in items if isinstance(items, tuple) else ():
        remedy = item._remedy if isinstance(item, Repair) else item
        if isinstance(remedy, Way) and remedy:
            yield Change("try", way=remedy, told=ChangeInForce(paired(remedy)))
        elif isinstance(item, Repair) and remedy and not any(each.redacted for each in item):
            yield Change("try", patches=remedy, told=ChangeInForce(dropped=item.requirements))
        elif isinstance(item, Fix) and not any([x.muted for x in item.edits] + [x.muted for x in item.statements]):
            old = outside_constants(explainer._session.program)
            new = {name: value for name, value in item.constants.items() if name in old}
            edits = [Edit("set", Claim(f"{x}={old[x]}"), Claim(f"{x}={new[x]}")) for x in new]
            told = ChangeInForce(tuple(edits), retyped=item.statements)
            yield Change("try", patches=item.patches, constants=new, told=told)


def made(change: Change, old: Explainer, earlier: Sequence[Change]) -> tuple[Explainer, Change] | None:
    """The changed program, and the change as it is told. None if it changes nothing after the `earlier` ones."""
    if change.kind == "assume":
        return _assuming(change, old, earlier)
    if change.kind == "near":
        new = old._copy()
        new._session.options = old._session.options._replace(near=(change.text,))
        return new, change
    if change.patches or change.constants:
        return _patched(change, old), change
    edits = _edits(change.way or change.text, old, change.inputs)
    if not edits:
        return None
    return old.what_if(change.way or change.text, inputs=change.inputs), change._replace(told=ChangeInForce(edits))


def repeated(change: Change, was: Mapping[str, str], now: Explainer) -> Change | None:
    """What is left to do of a change, once the sources that it `was` made in have been read again."""
    if change.patches:
        texts = now._session.program.texts
        patches = [_moved(each, was.get(each.file, ""), texts.get(each.file, "")) for each in change.patches]
        return change._replace(patches=tuple(filter(None, patches))) if all(patches) else None
    if not change.told.edits or change.constants or _is_possible(change.way or change.text, now, change.inputs):
        return change
    left = [each for each in change.told.edits if _is_possible(Way((each,)), now, ())]
    return Change("try", way=Way(tuple(left))) if left else None


def public(told: ChangeInForce, state: ProgramState, muting: Sequence[str] | None) -> ChangeInForce:
    """The change with marks on all that a later state of the program mutes too."""
    claims = Claims(state, muting, None, None)

    def marked(claim: Claim) -> Claim:
        return claim._replace(muted=claim.muted or claims.claim(claim.atom).muted)

    edits = [x._replace(before=marked(x.before), after=marked(x.after)) for x in told.edits]
    edits = [each._replace(beside=each.beside and marked(each.beside)) for each in edits]
    return told._replace(edits=tuple(edits), assumed=tuple(map(marked, told.assumed)))


def _edits(edits: str | Way, old: Explainer, inputs: Sequence[str]) -> tuple[Edit, ...]:
    session = old._session
    supposition = next(old._ask(SupposeQuestion(str(edits), exact=isinstance(edits, Way)), {"inputs": inputs}))
    found = supposition.effect(("UNKNOWN", session.first), ("UNKNOWN", None), session.options).edits
    texts = session.program.texts, session.sources(session.options)
    return tuple(unless_blanked(each, each.before.atom, *texts) for each in paired(found))


def _is_possible(edits: str | Way, old: Explainer, inputs: Sequence[str]) -> bool:
    with suppress(InputError):
        return bool(_edits(edits, old, inputs))
    return False


def _assuming(change: Change, old: Explainer, earlier: Sequence[Change]) -> tuple[Explainer, Change] | None:
    explainer = old._copy()
    old._session.snapshotter.ground_once("assuming")
    state = old._session.snapshotter.state()
    claims = Claims(state, old._session.options.muting, None, None)
    known = {str(claim) for each in earlier for claim in each.told.assumed}
    assumed = [claims.claim(*each) for each in goal_of(change.text, state) if str(each) not in known]
    rules = [
        f'%!trace_rule {{"you assumed %", {quote("something that is muted" if each.muted else str(each))}}}.\n'
        f":- {'not ' * each.true}{each.atom}."
        for each in assumed
    ]
    explainer._session.program.add("\n".join(rules), Part(), f"<assume-{len(old._session.program.sources)}>")
    return (explainer, change._replace(told=ChangeInForce(assumed=tuple(assumed)))) if assumed else None


def _patched(change: Change, old: Explainer) -> Explainer:
    like = copy.copy(old)
    for name, value in change.constants.items():
        given = re.compile(rf"(-c|--const=|)\s*{name}\s*=.*", re.S).fullmatch
        like._arguments = tuple(f"{at[1]}{name}={value}" if (at := given(x)) else x for x in like._arguments)
    new = like._empty({})
    load_patched(new._session.program, original(old._session.snapshotter.state(), False), change.patches)
    return new


def _moved(patch: Patch, old: str, new: str) -> Patch | None:
    """The patch for a newer text. None if its lines have been edited, or if what it adds has been added."""
    if old == new:
        return patch
    statement = patch.text.strip() if patch.start == patch.end else ""
    if statement.endswith(".") and new.count(statement) > old.count(statement):
        return None
    lines = [(each.removesuffix("\n") + "\n").splitlines(True) for each in (old, new)]
    was, now = ([0, *accumulate(map(len, each))] for each in lines)
    for at, to, size in SequenceMatcher(None, lines[0], lines[1], autojunk=False).get_matching_blocks():
        if size and was[at] <= patch.start and patch.end < was[at + size]:
            return patch._replace(start=patch.start + now[to] - was[at], end=patch.end + now[to] - was[at])
    return None
