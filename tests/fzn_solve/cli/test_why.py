"""`why`, against brute force and on the ways in which models are written."""

import json
import random
import signal
import subprocess
import time
from itertools import combinations, product

import pytest
from helpers import COMMAND, ROOT, command, constrain, declare, need

import fzn_solve

# Each is a constraint's text and its meaning, with places for numbers.
FORMS = {
    "x[{i}] + x[{j}] <= {k}": lambda x, i, j, k: x[i] + x[j] <= k,
    "x[{i}] > {k} - 1": lambda x, i, j, k: x[i] > k - 1,
    "x[{i}] = {k}": lambda x, i, j, k: x[i] == k,
    "x[{i}] < x[{j}] \\/ x[0] = {k}": lambda x, i, j, k: x[i] < x[j] or x[0] == k,
    "x[{i}] * x[{j}] != {k} /\\ x[{j}] != 1": lambda x, i, j, k: x[i] * x[j] != k and x[j] != 1,
    "alldifferent(x)": lambda x, i, j, k: len(set(x)) == 4,
    "forall(p in 1..3)(x[p] >= x[p - 1])": lambda x, i, j, k: list(x) == sorted(x),
    "x[x[{i}] + 1] = {k}": lambda x, i, j, k: x[i] < 3 and x[x[i] + 1] == k,
    "count(x, {i}) >= 2": lambda x, i, j, k: x.count(i) >= 2,
}
POINTS = set(product(range(4), repeat=4))


@pytest.fixture
def why(tmp_path):
    need("minizinc")

    def ask(text, *more, **options):
        (tmp_path / "model.mzn").write_text(text)
        return fzn_solve.why(tmp_path / "model.mzn", *more, **options)

    return ask


def lines_of(conflict):
    return [culprit.line for culprit in conflict.constraints]


def can_hold(allowed, lines):
    return bool(POINTS.intersection(*(allowed[line] for line in lines)))


def test_each_set_is_unsatisfiable_and_minimal(why, seeds):
    for seed in seeds(12):
        d, allowed = random.Random(seed), {}
        lines = ['include "globals.mzn"; array[0..3] of var 0..3: x;']
        while len(lines) < 5 or can_hold(allowed, allowed):
            form = d.choice(list(FORMS))
            numbers = dict(zip("ij", d.sample(range(4), 2)), k=d.randint(0, 3))
            lines.append(f"constraint {form.format(**numbers)};")
            allowed[len(lines)] = {x for x in POINTS if FORMS[form](x, **numbers)}
        answer = why("\n".join(lines), conflicts=2, repair=True)
        assert answer.status == "unsatisfiable" and answer.conflicts, seed
        for conflict in answer.conflicts:
            own = lines_of(conflict)
            assert conflict.is_minimal and not can_hold(allowed, own), seed
            assert all(can_hold(allowed, rest) for rest in combinations(own, len(own) - 1)), seed
        kept = allowed.keys() - {culprit.line for culprit in answer.repair}
        assert can_hold(allowed, kept), seed
        assert not any(can_hold(allowed, more) for more in combinations(allowed, len(kept) + 1)), (
            seed
        )


def test_instances_names_and_domains(why):
    (conflict,) = why("""enum Day = {Mon, Tue, Wed};
        array[Day] of var 0..9: x; var 0..4: y; var 0..99: z;
        constraint :: "rising; \\("at")once" forall(d, e in Day where d < e)(  % a comment; here
            x[d] < x[e] /\\ x[d] != 7);
        constraint z > 3;
        constraint forall([x[d] <= y | d in Day]) :: "capped";
        constraint x[Mon] + z >= z + 4;""").conflicts
    rising, capped, _ = conflict.constraints
    assert (lines_of(conflict), capped.name) == ([3, 6, 7], "capped")
    ((line, text, indices),) = {
        (i.line, i.text, tuple(i.indices.items())) for i in rising.instances[:1]
    }
    assert (line, text, indices[0]) == (4, "x[d] < x[e]", ("d", "Mon"))
    assert [one.indices for one in capped.instances] == [{"d": rising.instances[-1].indices["e"]}]
    assert [domain.name for domain in conflict.domains] == ["y"]


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("int: n = 3; var 1..n: x;\nconstraint x > 1;\nconstraint n > 5;", [3]),
        ("var 1..3: x;\nconstraint x = 2;\nconstraint x > 1;\nconstraint x = 3;", [2, 4]),
        ("var 1..3: x; var 7..9: y = x + 1;\nconstraint x > 1;", []),
        ("var float: x; var float: y;\nconstraint x < y;\nconstraint y <= x;", [2, 3]),
        ("var int: x;\nconstraint x > 3;\nconstraint x < 2;\nsolve minimize x;", [2, 3]),
        # A predicate that cannot stand under a condition.
        ("var 1..3: x; predicate p() = x > 2; predicate p_reif(var bool: b) = abort(\"no\");\n"
         "constraint x > 1;\nconstraint p();\nconstraint x < 3;", [3, 4]),
    ],
)  # fmt: skip
def test_conflicts_that_the_compiler_would_fold(why, text, lines):
    (conflict,) = why(text).conflicts
    assert (lines_of(conflict), conflict.is_minimal) == (lines, True)


def test_included_files_data_and_all_conflicts(why, tmp_path):
    (tmp_path / "rules.mzn").write_text("\n\nconstraint x >= n;\nconstraint x >= m;")
    (tmp_path / "data.dzn").write_text("n = 5;")
    text = 'int: n; int: m; var 1..9: x; include "rules.mzn"; constraint x < 4;'
    answer = why(text, tmp_path / "data.dzn", definitions=["m = 6"], conflicts=0)
    places = [sorted((c.file[-9:], c.line) for c in one.constraints) for one in answer.conflicts]
    assert sorted(places) == [[("model.mzn", 1), ("rules.mzn", line)] for line in (3, 4)]


def test_a_satisfiable_model_and_a_faulty_one(why):
    assert why("var 1..3: x; constraint x > 1;") == fzn_solve.Explanation(
        "satisfiable", [], None, True
    )
    with pytest.raises(fzn_solve.FlatZincError, match=r"model\.mzn:3"):
        why("var 1..3: x;\n\nconstraint y > 1;")
    done = command("why", "nowhere.mzn")
    assert (done.returncode, "Traceback" in done.stderr, "nowhere.mzn" in done.stderr) == (
        1,
        False,
        True,
    )


def test_flatzinc_and_json(tmp_path):
    path = tmp_path / "model.fzn"
    calls = "int_eq(x,y)", "int_le(x,2)", "int_times(x,x,z)", "int_lt(y,z)", "int_le(z,1)"
    path.write_text(declare(x="1..3", y="1..3", z="1..9") + constrain(*calls) + "solve satisfy;")
    (conflict,) = json.loads(command("why", path, "--json").stdout)["conflicts"]
    assert [one["line"] for one in conflict["constraints"]] == [7, 8]
    assert "y" in [one["name"] for one in conflict["domains"]]


@pytest.mark.parametrize("is_signalled", [False, True])
def test_it_gives_what_it_has_when_stopped(is_signalled, tmp_path):
    """The last item makes a quick conflict. Without it, all primes must be tried as factors."""
    need("minizinc")
    path = tmp_path / "model.mzn"
    path.write_text("""var 2..1500000000: x; var 2..1500000000: y;
        constraint x * y = 1000000000000000003;
        constraint x != y;
        constraint x + y < 1000;""")
    words = [COMMAND, "why", path, *([] if is_signalled else ["-t", "4000"])]
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as child:
        if is_signalled:
            time.sleep(4)
            child.send_signal(signal.SIGINT)
        output = child.communicate(timeout=60)[0]
    assert child.returncode == 0 and "model.mzn:4" in output and "may not be minimal" in output


@pytest.mark.parametrize(
    ("name", "flags", "ending"),
    [
        ("hierarchy", [], "small = 1;\nlarge = 4;\n----------\n==========\n"),
        ("hierarchy", ["-a-o"], "small = 1;\nlarge = 4;\n----------\n==========\n"),
        ("front", ["-a"], "small = 8;\nlarge = 0;\n----------\n==========\n"),
        ("wishes", [], "%%%mzn-core: [early, late]\n=====UNSATISFIABLE=====\n"),
        ("priority", [], "start = [5, 0, 1];\nmachine = [1, 1, 2];\n----------\n"),
    ],
)
def test_the_examples(minizinc, name, flags, ending):
    assert minizinc((ROOT / f"examples/questions/{name}.mzn").read_text(), *flags).endswith(ending)


@pytest.mark.parametrize("repair", [False, True])
def test_a_function_that_constrains_its_arguments_is_blamed_too(why, repair):
    answer = why(
        """include "globals.mzn"; array[1..4] of var 1..3: x;
        constraint forall(k in 1..2)(k = 1 -> global_cardinality_closed(x, [1, 2]) = [2, 2]);
        constraint x[2] > 0;
        constraint forall(i in 1..4)(x[i] >= 4 - i);""",
        repair=repair,
    )
    (conflict,) = answer.conflicts
    assert (lines_of(conflict), conflict.is_minimal) == ([2, 4], True)
    chosen = [[one.indices for one in culprit.instances] for culprit in conflict.constraints]
    assert chosen == [[{"k": "1"}], [{"i": "1"}]]
    assert not repair or len(answer.repair) == 1


def test_nothing_is_blamed_for_a_solution_beyond_the_range(why):
    text = "var int: x; var int: y;\nconstraint x >= 2000000;\nconstraint y = x * x * x;"
    answer = why(text)
    assert (answer.status, answer.conflicts) == ("unknown", []) and "2^61" in answer.reason
    (conflict,) = why(text + "\nconstraint y < 0;").conflicts
    assert lines_of(conflict) == [2, 3, 4]


@pytest.mark.parametrize(
    ("declaration", "constraint"),
    [
        ("var set of 1..3: v", "card(v) >= 4"),
        ("var opt 1..3: v", "occurs(v) /\\ deopt(v) >= 4"),
        ("array[1..2] of var set of 1..3: v", "5 in v[2]"),
    ],
)
def test_the_domain_of_a_set_or_an_optional_variable_is_named(why, declaration, constraint):
    (conflict,) = why(f"{declaration}; var 1..3: w; constraint {constraint};").conflicts
    assert [one.text for one in conflict.domains] == [declaration]


def test_an_include_is_the_library_file_before_a_neighbour(why, tmp_path):
    (tmp_path / "circuit.mzn").write_text("var 1..3: volts; constraint volts > 5; solve satisfy;")
    text = 'include "circuit.mzn"; array[1..3] of var 1..3: x; constraint circuit(x);'
    assert why(text).status == "satisfiable"
