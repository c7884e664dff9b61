"""A line that the user typed in, the command that it names and its argument out."""

from __future__ import annotations

import re
from difflib import get_close_matches

from .._base.records import NamedTuple
from .._errors import InputError


class Command(NamedTuple):
    """One command of the shell."""

    words: str
    value: str
    """What follows the words. It may be left out if it is in brackets."""
    help: str
    question: str = ""
    """The name of the question that it asks, if it asks one."""


COMMANDS = (
    Command("why", "ATOM", "Whether the atom is forced, cheaper or free, and why.", "why"),
    Command("why not", "GOAL", "Why the goal, such as `a, not b`, fails, and what would meet it.", "why_not"),
    Command("explain", "[PATTERN]", "The proofs of these atoms, or of the shown ones.", "explain"),
    Command("allowed", "PATTERN", "Why no constraint or bound rejects these atoms.", "why_allowed"),
    Command("rule", "FILE:LINE", "Whether that statement fires, and what stops it.", "rule"),
    Command("cost", "", "The cost by level, statement and tuple.", "cost"),
    Command("input", "PATTERN", "Name facts or externals that may change, such as score(bo,300..850)."),
    Command("how", "GOAL", "The minimal edits of the inputs that reach the goal.", "how"),
    Command("reasons", "ATOM", "Each set of inputs that is enough for the atom.", "reasons"),
    Command("what if", "EDITS", "Go on with facts added or dropped: `score(bo,620), not default(bo)`."),
    Command("assume", "GOAL", "Go on with only the answer sets that meet the goal."),
    Command("undo", "", "Take back the latest `what if` or `assume`."),
    Command("answer", "", "The atoms of the present answer."),
    Command("next", "", "Go on to the next answer."),
    Command("compare", "", "How this answer differs from the first, and which atoms vary.", "compare"),
    Command("conflicts", "[N]", "The first 3, or N, minimal conflicts; 0 is all.", "conflicts"),
    Command("repairs", "[N]", "The first 5, or N, minimal ways to get an answer set; 0 is all.", "repairs"),
    Command("check", "", "Likely mistakes in the program.", "check"),
    Command("more", "", "The latest result again, with all that was cut."),
    Command("reload", "", "Read the files again, and repeat the changes that are in force."),
    Command("save", "FILE [FORMAT]", "Write what has been found. The format follows the file's ending."),
    Command("help", "", "This list."),
    Command("quit", "", "Leave. So does Ctrl-D. Ctrl-C cancels only the running question."),
)


def command_of(line: str) -> tuple[Command | None, str]:
    """The command with the most words that starts the line, and the rest of the line."""
    for command in sorted(COMMANDS, key=lambda each: -len(each.words)):
        if match := re.fullmatch(rf"\s*{command.words.replace(' ', '[ -]+')}(?:\s+(.*)|\?)?\s*", line, re.S):
            return command, match[1] or ""
    return None, line


def parse(line: str) -> tuple[Command, str]:
    """Raises `InputError` for an unknown command, or a missing or surplus argument."""
    command, value = command_of("quit" if line.strip() == "exit" else line)
    if command is None:
        word = line.split()[0]
        near = get_close_matches(word.lower(), [each.words for each in COMMANDS], n=1)
        raise InputError(f"there is no command `{word}`; " + (f"did you mean `{near[0]}`?" if near else "try `help`"))
    value = value.strip() if command.words == "save" else value.strip().rstrip("?.").strip()
    if value and not command.value:
        raise InputError(f"`{command.words}` takes no argument")
    if not value and command.value[:1] not in ("", "["):
        raise InputError(f"the form is `{command.words} {command.value}`")
    return command, value


def help_text() -> str:
    return "".join(f"  {f'{each.words} {each.value}':<20}{each.help}\n" for each in COMMANDS)
