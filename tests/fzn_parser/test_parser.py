"""What FlatZinc means, what bad FlatZinc is told, and what mutated FlatZinc does."""

import random
import re

import pytest
from helpers import solve
from lark import UnexpectedInput
from random_models import Draft

from fzn_parser import Annotation, FlatZincError, IntSet, Reference, parse_text
from fzn_parser.grammar import stock_parser
from fzn_solve.translate.predicates import integer_predicates

EVERYTHING = """% a comment
predicate mine(array [int] of var int: xs, set of int: s, var 1..2: y, array [1..2, int] of int: t);
int: n = 0x10;
bool: yes = true;
float: half = 5e-1;
set of int: odd = {5, 1, 3, 2};
array [1..3] of int: weights = [-0o17, +2, n];
array [1..0] of set of int: none = [];
var 1..3: x :: output_var :: note("a \\" b", [1.5, deeper(x)]);
var {2, 4}: y;
var bool: b = yes;
var set of 1..2: s :: output_var;
array [1..2] of var int: both :: output_array([0..0, 3..4]) = [x, y];
constraint int_lin_le(weights, [x, both[2], 0], -7) :: domain;
constraint set_in(x, 2..infinity);
solve :: seq_search([int_search(both, first_fail, indomain_min, complete)]) maximize y;
"""


def test_all_of_the_syntax():
    model = parse_text(EVERYTHING)
    assert [(v.name, v.type, v.domain) for v in model.variables] == [
        ("x", "int", IntSet(((1, 3),))),
        ("y", "int", IntSet(((2, 2), (4, 4)))),
        ("b", "bool", None),
        ("s", "set of int", IntSet(((1, 2),))),
    ]
    assert [c.predicate for c in model.constraints] == ["bool_eq", "int_lin_le", "set_in"]
    assert model.constraints[1].arguments == [[-15, 2, 16], [Reference(0), Reference(1), 0], -7]
    assert model.constraints[1].annotations == [Annotation("domain")]
    assert model.outputs[2].index_ranges == [(0, 0), (3, 4)]
    assert (model.goal, model.objective) == ("maximize", Reference(1))
    assert solve(EVERYTHING).best.objective == 4


@pytest.mark.parametrize(
    ("line", "column", "words"),
    [
        ("var 1..3 y;", 10, ["'y'", "expected", "':'"]),
        ("constraint int_le(x, 2)", 1, ["'solve'", "expected", "';'"]),
        ("constraint int_le(x, z);", 22, ["'z' is not declared"]),
        ("constraint int_le(x, true);", 22, ["bool", "expected var int"]),
        ("constraint int_le(x);", 12, ["1 argument", "expected 2"]),
        ("constraint int_lee(x, 2);", 12, ["int_lee", "int_le"]),
        ("constraint int_lin_le([1, 2], [x], 3);", 31, ["expected 2"]),
        ("var 0.0..1e999: f;", 10, ["1e999", "too large"]),
        ("constraint float_le(1e-999, 1.0);", 21, ["too small"]),
        ("constraint float_le(x, 1.0);", 21, ["var int", "var float"]),
        ("var 1..2: x;", 1, ["declared twice"]),
        ("var 1..2: y = 99999999999999999999;", 15, ["too large"]),
        ("var 0..4611686018427387904: y;", 29, ["2^61"]),
        ("var set of 1..2000000000: s; constraint set_card(s, 1000000);", 27, ["1,000,000"]),
        ("array [1..99999999999] of int: a = [1];", 1, ["1 elements", "99999999999"]),
        ("constraint fzs_table([x, x], [1]);", 12, ["multiple of 2"]),
        ("var 1..2: y :: a(" + "[" * 5000 + "]" * 5000 + ");", None, ["nested too deeply"]),
        ("var 1..2: y $;", 13, ["'$'"]),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_an_error_names_the_place_and_the_cause(line, column, words):
    with pytest.raises(FlatZincError) as caught:
        solve(f"var 1..3: x;\n{line}\nsolve satisfy;")
    error = caught.value
    assert (error.file, error.line) == ("test.fzn", 2 if line.endswith(";") else 3)
    assert column in (None, error.column)
    assert all(word in error.cause for word in words), error.cause


STRANGE = [
    *'[](){},;:=.%"\\-+ \n\0\xe9',
    *(
        "..",
        "::",
        "var",
        "int",
        "set of",
        "array",
        "true",
        "infinity",
        "1.5",
        "0x",
        "0",
        "-1",
        "[]",
    ),
    *("{}", "1..0", str(2**31), str(2**61), str(-(2**61)), str(2**63 - 1), str(-(2**63))),
]


def mutated(seed):
    draw = random.Random(seed)
    text = Draft(seed).add(draw.choice(integer_predicates())).text()
    tokens = re.findall(r"\w+|\W", EVERYTHING if draw.random() < 0.3 else text)
    numbers = [i for i, token in enumerate(tokens) if token.isdigit()] or [0]
    for _ in range(draw.choice([1, 1, 2, 4])):
        if draw.random() < 0.5:  # this keeps the syntax, and so reaches the solver
            tokens[draw.choice(numbers)] = draw.choice(["0", "1", "7", "-1", *STRANGE[-5:]])
        else:
            i = draw.randrange(len(tokens))
            other = draw.choice(draw.choice([STRANGE, tokens]))
            tokens[i] = draw.choice(["", other, other + tokens[i]])
    return "".join(tokens)


def test_mutated_text_gives_a_result_or_a_clean_error(seeds):
    outcomes = set()
    for seed in seeds(3000):
        text = mutated(seed)
        try:
            outcomes.add(solve(text, time_limit=300).status.value)
        except FlatZincError as error:
            assert error.line > 0, f"seed {seed}\n{text}"
            outcomes.add("error")
        except Exception as error:
            raise AssertionError(f"seed {seed}\n{text}") from error
    assert {"error", "satisfied", "unsatisfiable"} <= outcomes


def test_the_fast_parser_agrees_with_stock_lark(seeds):
    accepted = 0
    for seed in seeds(1500):
        text = mutated(seed)
        try:
            tree = stock_parser().parse(text)
        except UnexpectedInput:
            with pytest.raises(FlatZincError):
                parse_text(text)
            continue
        try:
            model = parse_text(text)
        except FlatZincError as error:
            assert not error.cause.startswith(("unexpected", "the file ends")), text
            continue
        accepted += 1
        calls = [
            (call.children[0].children[0], len(call.children) - 1)
            for call in tree.find_data("call")
        ]
        ours = [(c.predicate, len(c.arguments)) for c in model.constraints]
        assert all(call in ours for call in calls), text
    assert accepted > 100
