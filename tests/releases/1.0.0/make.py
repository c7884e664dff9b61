"""Save what release 1.0.0 (commit afd9cb6) writes, for later releases to read. Run it with that release only.

The two `documents/version-1*.json` are older than this script, and are not written again.
"""

import json
import os
import pickle
import runpy
import subprocess
import sys
from pathlib import Path

from clingo import Number

import xexplain
from xexplain import CaseResult, Document, Explainer, XexplainError, explain_batch

HERE = Path(__file__).resolve().parent
DONE = ["cases/ana.lp", "cases/bo.lp", "cases/broken.lp"]
DOCUMENTS = {
    "shop.why-not": [f"--why-not={atom}" for atom in ("carried", "rich", "cash", "void", "card", "reciept")],
    "shop.count-and-cost": ["--explain=receipt", "--count", "--prefer=size", "-x0"],
    "clash.conflict": [],
    "seats.conflict": [],
    "loop.supported": ["--semantics=supported"],
}


def command(*arguments):
    return subprocess.run([sys.executable, "-m", "xexplain", *arguments], stdout=subprocess.PIPE).stdout


def loaded(path, **options):
    explainer = Explainer(["--warn=none"], **options)
    explainer.load(path)
    return explainer


def raised(action):
    try:
        action()
    except XexplainError as error:
        return error
    raise AssertionError("nothing was raised")


def save_documents():
    os.chdir(HERE / "programs")
    for name, arguments in DOCUMENTS.items():
        text = command(f"{name.partition('.')[0]}.lp", "--format=json", *arguments)
        (HERE / "documents" / f"{name}.json").write_bytes(text)


def save_batches():
    os.chdir(HERE / "batch")
    for name, options in json.loads(Path("jobs.json").read_text()).items():
        results = Path(f"{name}.jsonl")
        results.unlink(missing_ok=True)
        if name.startswith("command"):
            command(
                "encoding.lp", *(f"--batch={case}" for case in DONE), f"--results={results}", "--workers=1", *options
            )
        else:
            list(explain_batch("encoding.lp", DONE, results=results, workers=1, **options))


def results():
    os.chdir(HERE / "programs")
    *_, answer = loaded("shop.lp").solve()
    explanation = answer.explain("receipt", "tipped", prefer="size")
    steps = Explainer()
    steps.add("step", ["t"], "at(t).")
    steps.ground([("step", [Number(2)])])
    slow = Explainer(time_limit=0.05)
    slow.add("1 { in(P,1..14) } 1 :- P = 0..14. :- in(P,H), in(Q,H), P < Q.")
    lines = (HERE / "batch" / "python-options.jsonl").read_text().splitlines()
    return {
        "explanation": explanation,
        "explanation-with-view": answer.explain("receipt", depth=2, auto_tracing="all"),
        "explanation-cyclic": next(loaded("loop.lp", semantics="supported").solve()).explain("loop"),
        "proof": explanation.proof("total(7)"),
        "node": explanation["total(7)"],
        "node-with-parameters": next(steps.solve()).explain("at(2)")["at(2)"],
        "why-not-possible": answer.why_not("carried"),
        "why-not-impossible": answer.why_not("rich"),
        "why-not-holding": answer.why_not("cash"),
        "why-not-loop": answer.why_not("void"),
        "why-not-external": answer.why_not("free(fig)"),
        "why-not-cut": answer.why_not("carried", depth=1),
        "why-not-misspelled": answer.why_not("reciept"),
        "conflict-with-why-not": loaded("clash.lp").conflict(),
        "conflict-with-bounds": loaded("seats.lp").conflict(),
        "document": Document.load("../documents/shop.why-not.json"),
        "document-with-conflict": Document.load("../documents/clash.conflict.json"),
        "case-result": CaseResult.model_validate_json(lines[0]),
        "case-result-failed": CaseResult.model_validate_json(lines[2]),
        "xexplain-error": XexplainError("something failed"),
        "input-error": raised(lambda: Explainer().add("p.\nq :- .. r.")),
        "no-explanation": raised(lambda: answer.explain("rich")),
        "verification-error": raised(lambda: loaded("seats.lp").feed(["sits(ann,1)", "sits(bo,1)"])),
        "interrupted": raised(lambda: list(slow.solve())),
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
