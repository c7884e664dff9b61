"""Save what release 1.1.0 (commit 6ebb3bf) writes, for later releases to read. Run it with that release only."""

import json
import os
import pickle
import runpy
from pathlib import Path

import xexplain
from xexplain import CaseResult, Document, Explainer

HERE = Path(__file__).resolve().parent
EARLIER = runpy.run_path(str(HERE.parent / "1.0.0" / "make.py"))
command, loaded, raised = (EARLIER[name] for name in ("command", "loaded", "raised"))
DOCUMENTS = {
    "trip.answer": ["--why=go(bus)", "--why=away", "--why-not=go(rail)", "--why-not=go(air)", "--why-not=discount"],
    "trip.rules": ["--why-allowed=go(_)", "--rule=trip.lp:14", "--cost", "--check", "--count"],
    "trip.compare": ["--compare", "--opt-mode=ignore", "0"],
    "trip.edits": ["--how=discount", "--reasons=away"],
    "seats.listing": ["--conflicts=0", "--repairs=2", "--why=taken(1,ann)"],
}


def save_documents():
    os.chdir(HERE / "programs")
    for name, arguments in DOCUMENTS.items():
        text = command(f"{name.partition('.')[0]}.lp", "--format=json", *arguments)
        (HERE / "documents" / f"{name}.json").write_bytes(text)
    (HERE / "documents" / "trip.what-if.json").write_bytes(command("trip.lp", "--format=json", "--what-if=age(70)"))


def save_batches():
    EARLIER["save_batches"].__globals__["HERE"] = HERE
    EARLIER["save_batches"]()


def results():
    os.chdir(HERE / "programs")
    trip, seats = loaded("trip.lp"), loaded("seats.lp")
    (answer,) = trip.solve()
    every = Explainer(["--warn=none", "--opt-mode=ignore", "0"])
    every.load("trip.lp")
    first, second, *_ = every.solve()
    return {
        "explanation": answer.explain(),
        "proof": answer.explain("away").proof("away"),
        "node": answer.explain("away")["away"],
        "why-cheaper": answer.why("go(bus)"),
        "why-forced": answer.why("away"),
        "why-free": first.why("go(_)"),
        "why-false": answer.why("fed"),
        "why-not-possible": answer.why_not("go(rail)"),
        "why-not-impossible": answer.why_not("go(air)"),
        "why-not-external": answer.why_not("banned"),
        "why-not-with-hint": answer.why_not("discount"),
        "allowed": answer.why_allowed("go(_)"),
        "rule": answer.rule("trip.lp:14"),
        "cost": answer.cost_items,
        "difference": first.compare(second),
        "varies": trip.varies(),
        "hints": trip.check(),
        "how": trip.how("discount").result(),
        "way": next(trip.how("discount")),
        "reasons": trip.reasons("away").result(),
        "what-if": trip.what_if("age(70)").effect(),
        "conflict": seats.conflict(),
        "repair": next(seats.repairs()),
        "document": Document.load("../documents/trip.answer.json"),
        "document-with-edits": Document.load("../documents/trip.edits.json"),
        "document-with-listing": Document.load("../documents/seats.listing.json"),
        "case-result": CaseResult.model_validate_json(
            (HERE / "batch" / "command-questions.jsonl").read_text().splitlines()[1]
        ),
        "input-error": raised(lambda: Explainer().add("p.\nq :- .. r.")),
    }


def save_pickles():
    attributes = runpy.run_path(str(HERE / "attributes.py"))["attributes"]
    for name, value in results().items():
        (HERE / "pickles" / f"{name}.pickle").write_bytes(pickle.dumps(value, protocol=4))
        (HERE / "pickles" / f"{name}.json").write_text(json.dumps(attributes(value)) + "\n")


if __name__ == "__main__":
    assert xexplain.__version__ == HERE.name
    save_documents()
    save_batches()
    save_pickles()
