"""The keys of clingo's own `--outf=2`, for tools such as clingraph that read its JSON."""

from __future__ import annotations

import time
from collections.abc import Sequence
from typing import Any

from ..._base.version import VERSION
from ..writer import Heading, Page, Summary


def clingo_keys(answers: Sequence[Heading], summary: Summary, page: Page) -> dict[str, Any]:
    """The witnesses are the document's answers, so an optimisation has only its best models."""
    calls: list[dict[str, Any]] = [{} for _ in range(max([summary.calls, *[each.call for each in answers]]))]
    for each in answers:
        witness = {"Value": list(each.atoms)} | ({"Costs": list(each.cost)} if each.cost else {})
        calls[each.call - 1].setdefault("Witnesses", []).append(witness)
    models: dict[str, Any] = {"Number": summary.models, "More": "no" if summary.exhausted else "yes"}
    if answers and answers[-1].cost:
        optimal, cost = summary.result == "OPTIMUM FOUND", answers[-1].cost
        best = sum(each.cost == cost for each in answers) * optimal
        models |= {"Optimum": "yes" if optimal else "unknown", "Optimal": best, "Costs": list(cost)}
    return {
        "Solver": f"xexplain version {VERSION}",
        "Input": ["stdin" if name == "-" else name for name in page.files],
        "Call": calls,
        "Result": summary.result,
        **({"INTERRUPTED": 1} if summary.interrupted else {}),
        "Models": models,
        "Calls": len(calls),
        "Time": {"CPU": round(time.process_time(), 3)},
    }
