"""plans.py FOLDER: `--available` on a shop, and `--near` and `--why-not` on teaspoon's timetable, against clingo.

The folder holds `service/shop.lp`, and teaspoon with its `cases.json` in `large/`. All times are CPU times.
"""

from __future__ import annotations

import argparse
import json
import re
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from clingo import Control, Function
from measure import CLINGO, XEXPLAIN, best, table, times

from xexplain import Explainer

T = TypeVar("T")
CLICKS = ("electric", "shower_room", "induction")
CLOSING = "#defined closed/2. :- assigned(_,R,D,_), closed(R,D)."


def timed(work: Callable[[], T]) -> tuple[T, float]:
    start = time.process_time()
    return work(), time.process_time() - start


def enlarged(shop: str, copies: int) -> str:
    """The shop with so many copies of each group, option and feature, which share a weight and a price limit."""
    code = re.sub(r"^%(?!!).*\n", "", shop, flags=re.M)
    names = {name for pair in re.findall(r"option\(([a-z]\w*),(\w+),", code) for name in pair}
    named = re.compile(rf"\b(?:{'|'.join(names | set(re.findall(r'has.([a-z]+[a-z_]*)', code)))})\b")
    lines = []
    for line in code.split("\n"):
        if line.startswith(("option(", "has(", "needs(", "clash(")):
            lines += [named.sub(rf"\g<0>{f'_{copy}' * bool(copy)}", line) for copy in range(copies)]
        else:
            lines.append(re.sub(r"(?<=#const )(\w+)=(\d+)", lambda found: f"{found[1]}={int(found[2]) * copies}", line))
    return "\n".join(lines)


def brave(path: Path, clicks: list[str]) -> set[str]:
    control, possible = Control(["--enum-mode=brave", "--opt-mode=ignore", "0"]), set[str]()
    control.load(str(path))
    control.ground([("base", [])])
    for each in clicks:
        control.assign_external(Function("click", [Function(each)]), True)
    control.solve(on_model=lambda model: possible.update(map(str, model.symbols(shown=True))))
    return possible


def visit(path: Path, copies: int) -> list[str]:
    """A customer makes three clicks in each of the first five copies. After the last three, every reason is read."""
    clicks = [each + f"_{copy}" * bool(copy) for copy in range(min(copies, 5)) for each in CLICKS]
    explainer, seconds = Explainer(), []
    explainer.load(path)
    explainer.ground()

    def answered() -> Counter[str | None]:
        options = explainer.available("pick/1")
        assert all(each.minimal for each in options if each.status == "excluded")
        assert options.complete
        possible.append({each.atom for each in options if each.status != "excluded"})
        return Counter(each.status for each in options)

    possible: list[set[str]] = []
    for number, each in enumerate(clicks, 1):
        explainer.control.assign_external(Function("click", [Function(each)]), True)
        if number > len(clicks) - len(CLICKS):
            counts, spent = timed(answered)
            seconds.append(spent)
            assert possible[-1] == brave(path, clicks[:number])
    edits = "--what-if=" + ",".join(f"click({each})" for each in clicks)
    plain = ["-q", *["--opt-mode=ignore"] * (copies > 1), str(path)]  # the large shop is timed without its optimum
    clingo, command = best([[*CLINGO, *plain], [*XEXPLAIN, *plain, edits, "--available=pick/1"]], path.parent, 3)
    figures = [f"{each:.2f} s, {times(each / clingo.seconds)}" for each in (*seconds, command.seconds)]
    return [str(counts.total()), str(counts["excluded"]), f"{clingo.seconds:.2f} s", *figures]


def shops(folder: Path) -> None:
    with tempfile.TemporaryDirectory() as temporary:
        large = Path(temporary, "shop.lp")
        large.write_text(enlarged((folder / "service" / "shop.lp").read_text(), 10))
        rows = [visit(folder / "service" / "shop.lp", 1), visit(large, 10)]
    clicks = ["first call", "second call", "third call"]
    table("Options", ["options", "excluded in the end", "a clingo process", *clicks, "the whole command"], rows)


def timetable(folder: Path, budget: float, printing: bool) -> None:
    case = next(x for x in json.loads((folder / "large" / "cases.json").read_text()) if x["name"] == "teaspoon-comp04")

    def explainer_with(text: str, solve_time: float | None = None) -> Explainer:
        explainer = Explainer([*case["args"], "--warn=none", "--single-shot"], budget=budget, solve_time=solve_time)
        explainer.load(*[folder / "large" / case["dir"] / each for each in case["files"]])
        if text:
            explainer.add(text)
        return explainer

    plan = next(explainer_with("").solve())
    room, day = Counter(tuple(atom.split(",")[1:3]) for atom in sorted(plan)).most_common(1)[0][0]
    closed = f"{CLOSING} closed({room},{day})."
    anew = explainer_with(closed, 2 * budget)
    fresh, solving = timed(lambda: next(anew.solve()))
    solve = "a fresh solve" + ", stopped before its optimum" * (anew.result != "OPTIMUM FOUND")
    near, repairing = timed(lambda: explainer_with(closed).near(plan))
    assert near
    changes, telling = timed(lambda: near.difference)
    assert changes and changes.nearest and changes.proven
    rows = [
        [solve, str(len(set(plan) - set(fresh))), str(fresh.cost[0]), f"{solving:.1f} s"],
        ["`near`", str(len(changes.remove)), str(near.cost[0]), f"{repairing:.1f} s, {times(repairing / solving)}"],
        ["its reasons", "", "", f"{telling:.1f} s, {times(telling / solving)}"],
    ]
    table(f"Room {room} is closed on day {day}", ["", f"lectures moved, of {len(plan.atoms)}", "cost", "time"], rows)
    why_not, asking = timed(lambda: plan.why_not(case["why_not"]))
    assert why_not.best
    found = {"the cheapest": why_not.best, "the nearest": why_not.best.fewest or why_not.best}
    rows = [[name, str(len(x.choices)), str(x.cost[0]), str(x.nearest), str(x.proven)] for name, x in found.items()]
    header = ["answer", "changed choices", "cost", "fewest proven", "cost proven"]
    table(f"Why not {case['why_not']}, in {asking:.1f} s", header, rows)
    if printing:
        print(changes, why_not, sep="\n\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", choices=("shop", "timetable"))
    parser.add_argument("--budget", type=float, default=30, help="The seconds for each search on the timetable.")
    parser.add_argument("--print", action="store_true", help="Also print what the timetable's questions give.")
    settings = parser.parse_args()
    if settings.only != "timetable":
        shops(settings.folder.resolve())
    if settings.only != "shop":
        timetable(settings.folder, settings.budget, settings.print)


if __name__ == "__main__":
    main()
