"""clingcon's `&dom` is always in force, so it is no member of a conflict. This names those that one may rest on."""

from __future__ import annotations

import re

from ..._base.terms import NAME
from ..._findings.conflict import Conflict, ConflictRule
from ..._program.program import Program

_NOTE = "The bounds that &dom gives always hold, as facts do."


def add_domains(conflict: Conflict, program: Program) -> None:
    """Add to its rules each `&dom` whose variable it mentions. If it mentions none, any may be the cause."""
    statements = [each for block in program.blocks for each in block.statements if "&" in each.code]
    domains = [each for each in statements if re.match(r"&\s*dom\b", each.code)]
    texts = [each.rule for each in conflict.alike] + [each.rule for each in conflict.rules]
    texts = [each for each in texts if "&" in each]
    if not texts and len(conflict) and not any(re.search(":-", each.code) for each in domains):
        return
    names = set(re.findall(NAME, " ".join(texts)))
    variables = [re.search(rf"\}}\s*=\s*({NAME})?", each.code) for each in domains]
    listed = {(each.file, each.line, each.rule) for each in conflict.rules}
    found = [
        ConflictRule(*each.place, each.one_line)
        for each, variable in zip(domains, variables)
        if not (texts and variable and variable[1]) or variable[1] in names
    ]
    if found:
        conflict.rules += tuple([each for each in found if (each.file, each.line, each.rule) not in listed])
        places = list(dict.fromkeys([f"{each.file}:{each.line}" for each in found]))
        where = ", ".join(places[:5]) + ", ..." * (len(places) > 5)
        note = _NOTE if len(conflict) else f"No values within the bounds of &dom allow it: see {where}."
        conflict.note = " ".join(filter(None, [conflict.note, note]))
