"""JSON FlatZinc is rewritten as text, one item a line, so that both forms get the same checks."""

import json
import re
from bisect import bisect_right
from itertools import accumulate
from math import inf
from typing import Any

from fzn_parser.errors import FlatZincError, Source

_NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")
MOST_LISTED = 10_000_000  # the elements of all sets that are not one range, since each is spelt out
TYPES = ("bool", "int", "float", "set of int")
SECTIONS = {"variables": dict, "arrays": dict, "constraints": list, "output": list, "solve": dict}


class _MalformedError(Exception):
    def __init__(self, found: object, expected: str) -> None:
        super().__init__(f"found {json.dumps(found)[:60]}; expected {expected}")


class JsonSource(Source):
    """An error names the JSON item that the faulty line was made from."""

    def __init__(self, lines: list[str], places: list[str], name: str) -> None:
        super().__init__("\n".join(lines).encode(), name)
        self.starts = [0, *accumulate(len(line) + 1 for line in lines[:-1])]
        self.places = places

    def error(self, offset: int, cause: str) -> FlatZincError:
        place = self.places[bisect_right(self.starts, offset) - 1]
        return FlatZincError(f"{place}: {cause}", self.name)


def _name(value: object) -> str:
    if isinstance(value, str) and _NAME.fullmatch(value):
        return value
    raise _MalformedError(value, "an identifier")


def _listed(value: object) -> list[Any]:
    if not isinstance(value, list):
        raise _MalformedError(value, "a list")
    return value


def _pairs(ranges: object, types: set[type]) -> list[Any]:
    for pair in _listed(ranges):
        if not (isinstance(pair, list) and len(pair) == 2):
            raise _MalformedError(pair, "a range, as [low, high]")
        open_ends = (-inf, inf) if ranges == [pair] else ()
        if any(type(end) not in types and end not in open_ends for end in pair):
            raise _MalformedError(pair, f"a range of {'numbers' if float in types else 'integers'}")
    return _listed(ranges)


class Writer:
    def __init__(self, model: dict[str, Any]) -> None:
        self.model = model
        self.place = "the model"
        self.lines: list[str] = []
        self.places: list[str] = []
        self.outputs: set[str] = set()
        self.listed = 0

    def write(self) -> None:
        model = self.model
        for key, kind in SECTIONS.items():
            if not isinstance(model.setdefault(key, None if key == "solve" else kind()), kind):
                shape = "an object" if kind is dict else "a list"
                raise _MalformedError(model[key], f'{shape} under "{key}", as in JSON FlatZinc')
        self.place = "output"
        self.outputs = set(map(_name, model["output"]))
        for name in sorted(self.outputs - model["variables"].keys() - model["arrays"].keys()):
            raise _MalformedError(name, "a variable or an array of the model")
        for section, write in (("variables", self._variable), ("arrays", self._array)):
            for name, item in model[section].items():
                self.place = f"{section}.{name}"
                self._add(write(_name(name), item))
        for name, item in model["variables"].items():
            self.place = f"variables.{name}"
            if item["type"] == "bool" and "domain" in item:
                self._add(self._boolean_domain(name, item["domain"]))
            elif item["type"] == "float" and "domain" in item and len(item["domain"]) != 1:
                self._add(f"constraint {self._float_domain(name, item['domain'])};")
        for number, item in enumerate(model["constraints"]):
            self.place = f"constraints[{number}]"
            self._add(self._constraint(item))
        self.place = "solve"
        self._add(self._solve(model["solve"]))

    def _add(self, line: str) -> None:
        self.lines.append(line)
        self.places.append(self.place)

    def _expression(self, value: object) -> str:
        match value:
            case str():
                return _name(value)
            case bool():
                return "true" if value else "false"
            case int() | float() if value == value:
                return repr(value).replace("inf", "infinity")
            case list():
                return f"[{','.join(map(self._expression, value))}]"
            case {"set": ranges}:
                return self._set(ranges)
            case {"string": str(text)}:
                return json.dumps(text)
            case {"id": name, "args": list(arguments)}:
                return f"{_name(name)}({self._expression(arguments)[1:-1]})"
        raise _MalformedError(value, "a number, a name, a list, a set, a string or a call")

    def _set(self, ranges: object) -> str:
        pairs = _pairs(ranges, {int, float})
        if len(pairs) == 1:
            return "..".join(map(self._expression, pairs[0]))
        self.listed += sum(max(0, high - low + 1) for low, high in _pairs(pairs, {int}))
        if self.listed > MOST_LISTED:
            raise _MalformedError(pairs, f"at most {MOST_LISTED:,} elements in all sets with gaps")
        return "{" + ",".join(str(v) for low, high in pairs for v in range(low, high + 1)) + "}"

    def _float_domain(self, name: object, ranges: object) -> str:
        """The text form has no set of floats with gaps, so it becomes a list of ends."""
        ends = [end for pair in _pairs(ranges, {int, float}) for end in pair]
        return f"float_dom({self._expression(name)},{self._expression(ends)})"

    def _annotations(self, item: dict[str, Any]) -> str:
        return "".join(f" :: {self._expression(one)}" for one in _listed(item.get("ann", [])))

    def _variable(self, name: str, item: Any) -> str:
        if not isinstance(item, dict) or item.get("type") not in TYPES:
            raise _MalformedError(item, f'an object whose "type" is one of {", ".join(TYPES)}')
        kind = item["type"]
        if "domain" in item and kind.endswith("int"):
            kind = kind.removesuffix("int") + self._set(_pairs(item["domain"], {int}))
        elif kind == "float" and _listed(item.get("domain", [])):
            kind = self._float_hull(item["domain"])
        value = f" = {self._expression(item['rhs'])}" if "rhs" in item else ""
        output = " :: output_var" * (name in self.outputs)
        return f"var {kind}: {name}{output}{self._annotations(item)}{value};"

    def _float_hull(self, ranges: list[Any]) -> str:
        _pairs(ranges, {int, float})
        ends = min(low for low, _ in ranges), max(high for _, high in ranges)
        if ends == (-inf, inf):
            return "float"
        return "..".join(f"{end}.0" if type(end) is int else self._expression(end) for end in ends)

    def _boolean_domain(self, name: str, ranges: object) -> str:
        """The text form has no such domain, so it becomes a clause."""
        values = set()
        for pair in _listed(ranges):
            if not (isinstance(pair, list) and len(pair) == 2 and all(v in (0, 1) for v in pair)):
                raise _MalformedError(pair, "a range of Booleans, as [false, true]")
            values |= {value for value in (False, True) if pair[0] <= value <= pair[1]}
        if len(values) == 2:
            return ""
        return f"constraint bool_clause([{name * (True in values)}],[{name * (False in values)}]);"

    def _type_of(self, element: object) -> str:
        if isinstance(element, str) and element in self.model["variables"]:
            return f"var {self.model['variables'][element]['type']}"
        return {bool: "bool", float: "float", dict: "set of int"}.get(type(element), "int")

    def _array(self, name: str, item: Any) -> str:
        if not isinstance(item, dict) or "a" not in item:
            raise _MalformedError(item, 'an object with its elements under "a"')
        elements = _listed(item["a"])
        kinds = {self._type_of(element) for element in elements}
        kind = max(
            kinds, key=lambda text: (text.startswith("var"), "float" in text, text), default="int"
        )
        annotations = self._annotations(item)
        if name in self.outputs and ":: output_array(" not in annotations:
            annotations += f" :: output_array([1..{len(elements)}])"
        value = self._expression(elements)
        return f"array [1..{len(elements)}] of {kind}: {name}{annotations} = {value};"

    def _constraint(self, item: Any) -> str:
        if not isinstance(item, dict) or not {"id", "args"} <= item.keys():
            raise _MalformedError(item, 'an object with "id" and "args"')
        defines = f" :: defines_var({_name(item['defines'])})" if "defines" in item else ""
        match item:
            case {"id": "float_set_in", "args": [x, {"set": ranges}]}:
                call = self._float_domain(x, ranges)
            case _:
                call = self._expression(item)
        return f"constraint {call}{defines}{self._annotations(item)};"

    def _solve(self, item: dict[str, Any]) -> str:
        method = item.get("method")
        if method not in ("satisfy", "minimize", "maximize"):
            raise _MalformedError(method, 'satisfy, minimize or maximize under "method"')
        objective = "" if method == "satisfy" else self._expression(item.get("objective"))
        return f"solve{self._annotations(item)} {method} {objective};"


def json_source(content: bytes, name: str) -> Source:
    try:
        writer = Writer(json.loads(content.decode(errors="replace")))
        writer.write()
    except json.JSONDecodeError as error:
        raise FlatZincError(f"bad JSON: {error.msg}", name, error.lineno, error.colno) from None
    except _MalformedError as error:
        raise FlatZincError(f"{writer.place}: {error}", name) from None
    except RecursionError:
        raise FlatZincError("the JSON is nested too deeply", name) from None
    except ValueError:
        raise FlatZincError("a number is too long; expected 64-bit integers", name) from None
    return JsonSource(writer.lines, writer.places, name)
