"""Damaged FlatZinc, as text and as JSON, must give an answer or an error that names a place."""

import json
import random
import re
from collections import Counter

from blocks import floats
from helpers import solve
from planted import Planted
from runs import Harrier

from fzn_parser import Annotation, FlatZincError, IntSet, Reference, parse_text

NUMBERS = [0, 1, -1, 7, 2**31, 2**61, -(2**61), 2**63 - 1, -(2**63), 2**64]
FLOATS = [0.0, -0.0, 0.1, -2.5, 1e-7, 1e15, 1e300, -1e300, 5e-324, 1.7e308]
WORDS = [*"[](){},;:=", "..", "::", "var", "int", "float", "bool", "set of", "true", "infinity"]
WORDS += ["[]", "{}", "1..0", "1.0..2.0", "{1.5,2.5}", "1e999", "-infinity", '"text"']
ODD = [None, True, "", "nothing", [], [[]], {}, {"set": []}, {"set": [[1.0, 2.0], [3, 4]]}]
ODD += [{"id": "x"}, {"string": 1}, float("inf"), float("nan"), [[3, 1]], "float", "set of int"]


def _sample(seed):
    """A small model with floats, goals and annotations."""
    d = Planted(seed)
    x, y, flag = d.between(0, 5), d.between(-3, 9), d.flag()
    d.plant_any(d.number(0, 3))
    z = floats(d)[0][1] if d.chance(0.6) else y
    if d.chance(0.15):
        d.post("fzn_assume", [flag])
    if d.chance(0.1):
        d.post("fzn_on_restart_uniform_int", 0, 5, x)
    annotation = d.random.choice(
        [
            f"int_search([{x},{y}],first_fail,indomain_split,complete)",
            f"float_search([{z}],0.001,input_order,indomain_split,complete)",
            f"goal_hierarchy([min_goal({z}),max_goal({x}),sat_goal({flag})])",
            f"warm_start([{x},{y}],[1,2])",
            f"relax_and_reconstruct([{x},{y}],50) :: restart_geometric(1.5,10)",
        ]
    )
    return d.text(f"solve :: {annotation} {d.random.choice(['satisfy', f'maximize {z}'])};")


def _outcome(text):
    try:
        return Counter([solve(text, Harrier(2_000_000), time_limit=2000).status.value])
    except FlatZincError as error:
        assert error.line or re.match(r"[\w \[\].-]+: ", error.cause), f"{error}\n{text}"
        return Counter(["error"])
    except Exception as error:
        error.add_note(text)
        raise


def _damaged_text(text, draw):
    tokens = re.findall(r"-?\d+\.\d+(?:e[-+]\d+)?|-?\w+|\W", text)
    for _ in range(draw.choice([1, 1, 2, 4])):
        # A token of the same kind keeps the syntax, and so reaches the solver.
        kind, others = draw.choice(
            [(r"-?\d+", NUMBERS), (r"-?\d+\..*", FLOATS), (r"[ibfs]\d+", None), (".*", WORDS)]
        )
        if places := [i for i, token in enumerate(tokens) if re.fullmatch(kind, token)]:
            tokens[draw.choice(places)] = str(draw.choice(others or [tokens[i] for i in places]))
    return "".join(tokens)


def text(seed):
    draw, whole = random.Random(seed), _sample(seed)
    return sum((_outcome(_damaged_text(whole, draw)) for _ in range(10)), Counter())


def as_json(text):
    model = parse_text(text)

    def value(part):
        match part:
            case Reference():
                return model.variables[part.number].name
            case IntSet():
                return {"set": [*map(list, part.ranges)]}
            case Annotation():
                return (
                    {"id": part.name, "args": value(part.arguments)}
                    if part.arguments
                    else part.name
                )
        return [*map(value, part)] if isinstance(part, list | tuple) else part

    variables = {}
    for number, x in enumerate(model.variables):
        variables[x.name] = {"type": "set of int" if x.type.startswith("set") else x.type}
        if x.type != "bool" and (
            ranges := x.domain.ranges if x.domain else model.float_domain(number)
        ):
            variables[x.name]["domain"] = [*map(list, ranges)]
    goal = {"method": model.goal, "ann": value(model.solve_annotations)}
    return {
        "variables": variables,
        "arrays": {"some": {"a": list(variables)[:2]}},
        "constraints": [{"id": c.predicate, "args": value(c.arguments)} for c in model.constraints],
        "output": [*variables, "some"],
        "solve": goal | ({} if model.goal == "satisfy" else {"objective": value(model.objective)}),
    }


def _places(tree):
    keys = tree if isinstance(tree, dict) else range(len(tree)) if isinstance(tree, list) else []
    for key in keys:
        yield tree, key
        yield from _places(tree[key])


def _damaged_json(whole, draw):
    tree = json.loads(whole)
    for _ in range(draw.choice([1, 1, 2])):
        places = list(_places(tree))
        (owner, key), (other, its_key) = draw.choices(places, k=2)
        alike = {int: NUMBERS, float: FLOATS}.get(type(owner[key]), [other[its_key]])
        if draw.random() < 0.1:
            del owner[key]
        else:
            owner[key] = json.loads(json.dumps(draw.choice(draw.choice([alike, alike, ODD]))))
    return json.dumps(tree)


def json_form(seed):
    draw, whole = random.Random(seed), json.dumps(as_json(_sample(seed)))
    return sum((_outcome(_damaged_json(whole, draw)) for _ in range(10)), Counter())
