"""What one answer set is asked in; the paragraphs of a letter out: proofs, why-not, why, and checks of rules."""

from __future__ import annotations

from collections.abc import Iterator

from ..._findings.rules import RuleChecks
from ..._findings.why import Why
from ..._findings.why_not import WhyNot
from ..._graph import Count, Excluded, Explanation
from . import conflicts, costs
from .grounds import Grounds
from .letter import Letter, Point, listing


def explanation(graph: Explanation, letter: Letter) -> Iterator[Point]:
    """Each conclusion with its grounds. What another one rests on, and an input that nobody asked about, get none."""
    graph, grounds = graph._extras.with_terms or graph, Grounds(letter)
    used = {premise for node in graph for premise in node.premises}
    for atom in sorted(graph.roots, key=used.__contains__):
        if graph._view.asked or graph[atom].kind != "fact":
            yield grounds.conclusion(graph, atom)


def why_not(finding: WhyNot, letter: Letter) -> Iterator[Point]:
    """The grounds against a goal, and then whether anything else would meet it."""
    grounds, proofs = Grounds(letter), finding.proofs
    if finding.holds:
        yield from (grounds.conclusion(proofs, atom) for atom in proofs.roots)
        return
    for literal in finding.unmet or [finding.atom]:
        if literal in finding.absences:
            absence, point = finding.absences[literal], grounds.false(proofs, literal, finding)
            denied = [f"This is not the case: {each.text[0]}" for each in absence.blocked[:1] if each.text]
            head = [] if absence.text or absence.muted else letter.new(denied or ["This is not the case"])
            yield point._replace(sentences=[*head, *point.sentences])
    for atom in dict.fromkeys(path.links[0].atom for path in finding.paths if path.links and path.links[0].holds):
        yield grounds.conclusion(proofs, atom)
    if finding.best:
        yield costs.alternative(finding.best, letter, "It is possible, though.")
    elif finding.possible is None:
        yield Point(["Whether it is possible at all has not been decided."])
    elif finding.possible:
        yield Point(["It is possible, though."])
    elif finding.conflict:
        yield from conflicts.clash(finding.conflict, letter, "It is not possible.")


def why(finding: Why, letter: Letter) -> Iterator[Point]:
    """An atom, and whether it could have been otherwise."""
    if finding.why_not:
        yield from why_not(finding.why_not, letter)
    if not finding.holds or finding.atom in finding.muted:
        return
    yield Grounds(letter).conclusion(finding.proof, finding.atom)
    if finding.standing == "forced":
        yield from conflicts.clash(finding.conflict, letter, "It could not have been otherwise.", forces=True)
    elif finding.best:
        verdict = "Every alternative costs more." if finding.standing == "cheaper" else "It could have been otherwise."
        yield costs.alternative(finding.best, letter, verdict)
        if finding.given:
            said = costs.said(finding.given, finding.sentences, finding.muted, letter)
            yield listing(
                (), said, "It was needed only because of all of these together:", "It was needed only for this:"
            )
    elif finding.standing is None:
        yield Point(["Whether it could have been otherwise has not been decided."])


def rule_checks(checks: RuleChecks, letter: Letter) -> Iterator[Point]:
    """Whether some rules apply, and if not, what stops the case that comes nearest."""
    grounds = Grounds(letter)
    for check in [each for each in checks if not each.muted]:
        texts = [each.text for each in (check.fired if check.fires else check.nearest) if each.text]
        if not texts:
            letter.lacks_rule(check.file, check.line)
        elif check.fires:
            yield Point(letter.new(text for each in texts for text in each))
        else:
            verb = "is met" if check.kind in ("constraint", "bound") else "does not apply"
            head = letter.new([f"This {verb}{'' if check.fires is False else ' as far as was checked'}: {texts[0][0]}"])
            yield grounds.ways(head, check.nearest[:1], Explanation((), ()), None, True)


def count(result: Count, letter: Letter) -> Iterator[Point]:
    number = result.digits or (result.at_least and f"at least {result.at_least}")
    words = "There is one way" if number == "1" else f"There are {number} ways"
    yield Point([f"{words} to explain this." if number else "The explanations have not been counted."])


def excluded(_: Excluded, letter: Letter) -> Iterator[Point]:
    yield Point(["No explanation meets the conditions that were set."])
