"""Lists the shell's commands, and finds the one that a typed line names."""

from __future__ import annotations

import re
from difflib import get_close_matches

from .._base.records import NamedTuple
from .._errors import InputError
from .._questions.table import QUESTIONS, QuestionKind


class Command(NamedTuple):
    """One command of the shell."""

    words: str
    value: str
    """What follows the words. It may be left out if it is in brackets."""
    help: str
    question: str = ""
    """The name of the question that it asks, if it asks one."""


def _asking(kind: QuestionKind) -> Command:
    words = kind.command or kind.name.replace("_", " ")
    if kind.reads_files:
        return Command(words, "[FILE]", kind.help, kind.name)
    if kind.default is None:
        return Command(words, kind.value, kind.help, kind.name)
    return Command(words, f"[{kind.value}]", f"{kind.help} [{kind.default}]", kind.name)


COMMANDS = (
    *map(_asking, QUESTIONS.values()),
    Command("input", "PATTERN", "Name what may change, such as score(bo,300..850) or horizon=1..60."),
    Command("what if", "EDITS", "Go on with some edits: `score(bo,620), not default(bo), horizon=9`."),
    Command("assume", "GOAL", "Go on with only the answer sets that meet the goal."),
    Command("try", "[N]", "Go on with a way, repair or fix of the latest result. Without a number it lists them."),
    Command("undo", "", "Take back the latest `what if`, `assume` or `try`."),
    Command("remove input", "PATTERN", "Take back a pattern that names inputs."),
    Command("answer", "", "The atoms of the present answer."),
    Command("next", "", "Go on to the next answer."),
    Command("more", "", "The latest result again, with all that was cut."),
    Command("reload", "", "Read the files again, and repeat the changes that are in force."),
    Command("save", "FILE [FORMAT]", "Write what has been found, as the ending says. --replace overwrites a file."),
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
    return "".join(f"  {f'{each.words} {each.value}':<22}{each.help}\n" for each in COMMANDS)
