"""The quick reader of flat rules gives what clingo's parser gives, and accepts nothing that it refuses."""

import random

from judges.samples import seeds

from xexplain._read.flat import flat_rule
from xexplain._read.parser import parse_rules

LEAVES = ["X", "_", "_Y", "X'", "a", "_b", "note", "0", "12"] * 4 + ["not", "01", "-1", "__", "f(X)", "4294967297", "é"]
LEAVES += ['"a, b"', '""', '"A)."', '"% :-"'] * 2 + [r'"a\"b"', r'"\n"', '"é"', '"a']
ENDS = [".", ".", ".", " .", ". [true]", ".[free]", ". [false]", ". [X]", ". [true] a", ".."]


def statement(pick):
    def atom():
        name = pick(["p", "-q", "nota", "p'"] * 4 + ["not", "P"])
        return name + pick(["", f"({pick(LEAVES)})", f"({pick(LEAVES)}{pick([',', ', ', ';'])}{pick(LEAVES)})"])

    def literal():
        comparison = pick(LEAVES) + pick(["<", " <= ", "!=", " = ", ">", ">=", "==", "<>"]) + pick(LEAVES)
        return pick(["", "", "", "not ", "not not ", "not not not "]) + pick([atom(), atom(), comparison])

    head = pick([atom(), atom(), "", f"{{{atom()}}}", f"#external {atom()}"])
    body = pick([",", ", ", ",\n", "; "]).join([literal() for _ in range(pick([1, 1, 2, 3]))])
    return head + pick(["", f" :- {body}", f":-{body}", f" : {body}", ":-"]) + pick(ENDS)


def test_it_agrees_with_the_parser():
    codes = [statement(random.Random(seed).choice) for seed in seeds(3000)]
    read = {code: rule for code in codes if (rule := flat_rule(code))}
    assert sum(code in read for code in codes) > len(codes) / 20
    for code, rule in read.items():
        assert repr([rule]) == repr(parse_rules(code, None, None)), code
