"""The command's own options, and its help."""

from __future__ import annotations

OPTIONS = {
    "What to explain": (
        (
            "explain",
            "PATTERN",
            "Atoms to explain: p(a), p(X,b) or p/2. May be repeated.\n[default: %!show_trace, else the shown atoms]",
        ),
        ("explain-all", "", "Every true atom, shown or not."),
        ("why-not", "ATOM", "Why the atom is false, and what would make it true. May be repeated."),
        ("no-conflict", "", "Do not explain an unsatisfiable program."),
        ("budget", "SECONDS", "Time to shrink a conflict or find a nearest answer; 0 is no limit. [30]"),
    ),
    "Which explanations": (
        ("explanations", "N", "Explanations for each answer set; 0 is all. Also -x N. [1]"),
        ("count", "", "Also give their exact number."),
        ("prefer", "C[,C...]", "Only those with the least size, depth, facts or choices."),
        ("extension", "FILE", "Add constraints or #minimize to the explaining program. May be repeated."),
        ("distinct", "labels|text", "Tell explanations apart by their rules, or by what is printed. [labels]"),
        ("engine", "auto|asp", "asp always solves the encoding. [auto]"),
    ),
    "Which models": (
        ("semantics", "KIND", "stable, justified or supported. [stable]"),
        ("feed-model", "FILE", "Explain this model instead of solving: facts, or clingo's text or JSON."),
        ("verify", "FILE", "Check a saved JSON document against the program."),
        ("no-scripts", "", "Refuse #script, which runs code. For untrusted input."),
    ),
    "Output": (
        ("format", "FORMAT", "text, json, dot, svg, html, facts or xclingo. [text]"),
        ("depth", "N", "Cut printed proofs after N levels."),
        ("mute", "PATTERN", "Hide these atoms, and what only they rest on. May be repeated."),
        (
            "auto-tracing",
            "WHICH",
            "Atoms to print without a sentence: none, facts or all.\n[all, or none if the program has sentences]",
        ),
        ("print-models", "", "With --format=xclingo, print each answer's atoms."),
        ("schema", "", "Print the schema of the JSON document."),
    ),
    "Batches": (
        (
            "batch",
            "PATH",
            "Explain each case with the given files, as JSON lines. A case is a file;\n"
            "PATH is one, a folder of .lp files, or a glob. May be repeated.",
        ),
        ("results", "FILE", "Append the lines here, and skip the cases that it already has."),
        ("case-time-limit", "SECONDS", "Give up on a case after this long."),
        ("workers", "N", "Cases at a time. [one for each core]"),
        ("scheduler", "ADDRESS", "Use the workers of this Dask scheduler."),
    ),
}

_BEFORE = """\
usage: xexplain [clingo options] [options] [files] [number]

Solves a program as clingo does, and says why an atom is in an answer set, why one is not,
or why there is no answer set. Without files it reads standard input.

  xexplain encoding.lp instance.lp --explain='assign(X,3)'
  xexplain encoding.lp instance.lp --why-not='assign(a,1)'
  xexplain encoding.lp instance.lp --format=html > page.html
"""
_AFTER = """
clingo's options work too, such as -n N, -c NAME=TERM, --opt-mode, --time-limit=SECONDS and --stats.
-q leaves out each answer's list of atoms. --help=2 lists them all, and --version names the libraries.

Exit codes are clingo's: 10 answers found, 30 all found, 20 none, 1 or 11 interrupted, 1 bad option, 65 error.
"""


def help_text() -> str:
    lines = [_BEFORE]
    for title, options in OPTIONS.items():
        lines.append(f"{title}:")
        for name, value, text in options:
            usage = f"--{name}={value}" if value else f"--{name}"
            lines.append(f"  {usage:<27}" + text.replace("\n", "\n" + " " * 29))
        lines.append("")
    return "\n".join(lines[:-1]) + "\n" + _AFTER
