"""A decision service: an application in, the decision and its letter out.

Run it from anywhere: python examples/loan/service.py
"""

from pathlib import Path

from clingo import Function, Number, String

from xexplain import Explainer

POLICY = Path(__file__).with_name("policy.lp")

APPLICATION = {
    "age": 34,
    "resident": True,
    "score": 590,
    "months in work": 8,
    "income": {"salary": 2000, "bonus": 400},
    "debts": {"car": 450, "card": 200},
    "loan": (12000, 36),
    "defaults": {"phone": (2024, 180)},
}


def facts(application):
    """The application as facts. Symbols keep what the applicant typed from ever being read as a rule."""

    def fact(name, *values):
        terms = [Number(value) if isinstance(value, int) else term(value) for value in values]
        return f"{Function(name, [Function('you'), *terms])}."

    def term(word):
        return Function(word) if word in ("salary", "pension", "rental", "bonus") else String(word)

    yield fact("applicant")
    yield fact("resident") if application["resident"] else ""
    yield fact("age", application["age"])
    yield fact("score", application["score"])
    yield fact("employed_months", application["months in work"])
    yield fact("request", *application["loan"])
    yield from (fact("income", kind, amount) for kind, amount in application["income"].items())
    yield from (fact("debt", kind, amount) for kind, amount in application["debts"].items())
    for bill, (year, amount) in application["defaults"].items():
        yield from (fact("default_event", bill, year), fact("default_amount", bill, amount))


def decide(application, log=print):
    """Whether the loan is approved, the letter that says why, and the record to keep."""
    explainer = Explainer(scripts=False, budget=30, logger=lambda _, message: log(message))
    explainer.load(POLICY)
    explainer.add("\n".join(facts(application)))
    answer = next(explainer.solve())
    approved = "approved(you)" in answer
    letter, record = answer.render("plain"), answer.render("json")
    if not approved:
        letter += "\n" + explainer.how("approved(you)").render("plain")
    return approved, letter, record


if __name__ == "__main__":
    print(decide(APPLICATION, log=lambda message: None)[1])
