"""A model as people save it gives the clean file's result; what is no model gets advice."""

import gzip
import json
import resource

import pytest
from helpers import command

import fzn_solve
from fzn_parser import FlatZincError, files, parse_text

CLEAN = """% caf\xe9
var 1..3: x :: output_var :: label("na\xefve");
var {1, 2, 5}: y;
var set of 1..2: s :: output_var;
array [1..2] of var int: both :: output_array([1..2]) = [x, y];
constraint int_lin_le([1, -1], both, -1);
constraint set_eq(s, {2});
solve :: int_search(both, input_order, indomain_max, complete) maximize x;
"""
AS_JSON = {
    "variables": {
        "x": {
            "type": "int",
            "domain": [[1, 3]],
            "ann": [{"id": "label", "args": [{"string": "\xef"}]}],
        },
        "y": {"type": "int", "domain": [[1, 2], [5, 5]]},
        "s": {"type": "set of int", "domain": [[1, 2]]},
    },
    "arrays": {"both": {"a": ["x", "y"]}},
    "constraints": [
        {"id": "int_lin_le", "args": [[1, -1], "both", -1]},
        {"id": "set_eq", "args": ["s", {"set": [[2, 2]]}], "defines": "s"},
    ],
    "output": ["x", "s", "both"],
    "solve": {"method": "maximize", "objective": "x"},
    "version": "1.0",
}
VALUES = {"x": 3, "s": {2}, "both": [3, 5]}
SAVERS = {
    **{
        encoding: lambda text, encoding=encoding: text.encode(encoding)
        for encoding in (
            "utf-8",
            "utf-8-sig",
            "utf-16",
            "utf-16-le",
            "utf-16-be",
            "utf-32",
            "cp1252",
        )
    },
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "split": lambda text: text.replace(", ", ",\n\t").encode(),
    "shared lines": lambda text: text.replace(";\n", ";").encode(),
    "gzip": lambda text: gzip.compress(text.encode("utf-16")),
}


@pytest.mark.parametrize("saver", SAVERS)
@pytest.mark.parametrize(
    "text", [CLEAN, json.dumps(AS_JSON, indent=1, ensure_ascii=False)], ids=["fzn", "json"]
)
def test_variants(text, saver, tmp_path):
    path = tmp_path / "un mod\xe8le.fzn"
    path.write_bytes(SAVERS[saver](text))
    assert fzn_solve.solve(path).values == VALUES


@pytest.mark.parametrize("name", ["-", "/dev/stdin"])
def test_a_pipe(name):
    assert "x = 3;" in command(name, text=CLEAN).stdout


@pytest.mark.parametrize(
    ("name", "content", "advice"),
    [
        ("model.mzn", b"var 1..3: x; solve satisfy;", "minizinc --solver fzn-solve"),
        ("data.DZN", b"n = 3;", "minizinc --solver fzn-solve"),
        ("empty.fzn", b"\xef\xbb\xbf\n", "minizinc -c"),
        ("cut.fzn.gz", gzip.compress(CLEAN.encode())[:40], "cannot be unpacked"),
        ("cut.fzn", CLEAN.encode("utf-16")[:41], "broken UTF-16"),
        ("data.json", b'{"n": 3}', "JSON FlatZinc"),
        ("cut.fzn.json", b'{\n"variables": {', "cut.fzn.json:2:15: bad JSON"),
        ("deep.fzn.json", b'{"a":' + b"[" * 100_000, "nested too deeply"),
        ("folder", None, "this is a folder"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_model(name, content, advice, tmp_path):
    path = tmp_path / name
    path.mkdir() if content is None else path.write_bytes(content)
    done = command(path)
    assert done.returncode == 1
    assert advice in done.stderr and name in done.stderr and "Traceback" not in done.stderr


@pytest.mark.parametrize(
    ("constraint", "cause"),
    [
        ({"id": "int_le", "args": ["x", "z"]}, "'z' is not declared"),
        ({"id": "int_le", "args": ["x", None]}, "found null"),
        ({"id": "int_le(x,1);constraint int_le", "args": []}, "expected an identifier"),
        ({"args": []}, '"id"'),
        ({"id": "set_in", "args": ["x", {"set": [[0, 1], [2.5, 3]]}]}, "a range of integers"),
        ({"id": "set_in", "args": ["x", {"set": [[0, 1], [3, 10**12]]}]}, "10,000,000"),
    ],
)
def test_an_error_in_json_names_the_item(constraint, cause):
    with pytest.raises(FlatZincError) as caught:
        parse_text(json.dumps(AS_JSON | {"constraints": [constraint]}))
    assert "constraints[0]" in caught.value.cause and cause in caught.value.cause


@pytest.mark.parametrize(
    ("ranges", "least"),
    [([[1.0, 2.0], [4.0, 5.0]], 4), ([[7, 7], [1, 2]], 7), ([[1.0, 3.0]], 2.5), ([], None)],
)
def test_a_set_of_floats_in_json_keeps_its_gaps(ranges, least):
    constraints = [
        {"id": "float_set_in", "args": ["x", {"set": ranges}]},
        {"id": "float_le", "args": [2.5, "x"]},
    ]
    model = {"variables": {"x": {"type": "float"}}, "arrays": {}, "constraints": constraints}
    model |= {"output": ["x"], "solve": {"method": "minimize", "objective": "x"}}
    assert fzn_solve.solve_text(json.dumps(model)).objective == pytest.approx(least)


def test_an_integer_in_json_has_no_floats_for_a_domain():
    variables = AS_JSON["variables"] | {"y": {"type": "int", "domain": [[1.0, 2.5]]}}
    with pytest.raises(FlatZincError, match=r"variables\.y: .* a range of integers"):
        parse_text(json.dumps(AS_JSON | {"variables": variables}))


def test_the_size_limit_holds_in_little_memory(tmp_path):
    with open(tmp_path / "large.fzn", "wb") as file:
        file.truncate(files.SIZE_LIMIT + 1)
    (tmp_path / "large.fzn.gz").write_bytes(gzip.compress(b" " * (1 << 24)) * 65)

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (500 << 20,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (30, 30))

    for path in tmp_path.iterdir():
        done = command(path, preexec_fn=cap)
        assert done.returncode == 1 and "the limit is 1,073,741,824 bytes" in done.stderr
