"""Describes a program with some changes, so that it can be loaded into a new Control as often as is needed."""

from __future__ import annotations

from collections.abc import Mapping

from clingo import Symbol

from .._base.options import Options
from .._base.records import NamedTuple
from .._base.terms import quiet
from .._errors import InputError
from .._findings.patch import Patch
from .._program.answer_set import ProgramState
from .._program.constants import outside_constants
from .._program.messages import Messages
from .._program.patching import Original, load_patched, original
from .._program.program import Program, new_control
from .solver_options import tuning_of


class Draft(NamedTuple):
    """Some sources, and what is changed in them."""

    like: Program
    """The program whose solver settings and theory it has."""
    original: Original
    constants: Mapping[str, str]
    patches: tuple[Patch, ...] = ()
    externals: Mapping[Symbol, bool | None] = {}

    def empty(self, options: Options) -> Program:
        """A program for it to be loaded into, which gives no warnings."""
        messages, theory = Messages(quiet), self.like.theory
        tuning = tuning_of(self.like)
        control = tuning.apply(new_control(tuning.arguments, messages))
        return Program(
            control, messages, options.scripts, rewrite=theory.rewrite, theory=theory.kind, library=self.like.library
        )

    def load(self, program: Program) -> None:
        """Raises `InputError` if clingo refuses it."""
        load_patched(program, self.original, self.patches, self.externals, self.constants)
        if callable(program.functions.namespace.get("main")):
            raise InputError("tests, versions and fixes cannot follow the steps of a script's main")


def draft_of(state: ProgramState, options: Options, stepwise: bool = False) -> Draft:
    """The program as it is. With `stepwise` the user made its ground calls, and they are repeated."""
    program = state.rules.program
    options.need_answer_sets("a test, a comparison of versions or a fix")
    if any(call.foreign for call in program.calls) or (program.theory.rewrite and not program.theory.kind):
        raise InputError("this program cannot be copied: some of it is known only to your own Control")
    return Draft(program, original(state, stepwise), outside_constants(program))
