"""Changes to a draft's text that cannot change the values of its goals."""

import re

ROW = re.compile(r"(constraint (int|float)_lin_\w+)\(\[(.*?)\],\[(.*?)\],([^,)]+)(.*)")
RANGE = re.compile(r"var (-?\d+)\.\.(-?\d+): (\w+)")
LARGEST = 2**63 - 1


def _with_rows(text, change):
    """`change` takes and gives terms and a side. A row that outgrows 64 bits stays as it was."""

    def rewritten(found):
        start, kind, weights, names, side, rest = found.groups()
        number = int if kind == "int" else float
        terms = [(number(w), x) for w, x in zip(weights.split(","), names.split(",")) if w]
        terms, side = change(terms, number(side))
        if max(abs(side), 0, *(abs(weight) for weight, _ in terms)) > LARGEST:
            return found[0]
        return f"{start}({[w for w, _ in terms]},[{','.join(x for _, x in terms)}],{side}{rest}"

    return ROW.sub(rewritten, text)


def shuffled(text, draw):
    *lines, goal = text.split("\n")
    draw.shuffle(lines)
    lines.sort(key=lambda line: line.startswith("constraint"))
    text = "\n".join([*lines, goal])
    return _with_rows(text, lambda terms, side: (draw.sample(terms, len(terms)), side))


def scaled(text, draw):
    def change(terms, side):
        if isinstance(side, float):
            # In decimal, as the solver reads them.
            power = draw.choice([0, 1, 3, 9, 15])
            return [(float(f"{w}e{power}"), x) for w, x in terms], float(f"{side}e{power}")
        factor = draw.choice([1, 3, 1000, 2**31 + 1, 10**15])
        return [(factor * weight, x) for weight, x in terms], factor * side

    return _with_rows(text, change)


def shifted(text, draw):
    """The rows get variables that lie far from the old ones, at a fixed distance."""
    shifts, declarations, links = {}, "", ""
    for low, high, x in RANGE.findall(text):
        if draw.random() < 0.4:
            shifts[x] = shift = draw.choice([7, -1000, 2**31, -(2**40), 2**53, 2**61 - 10**4])
            declarations += f"var {int(low) + shift}..{int(high) + shift}: far_{x};\n"
            links += f"constraint int_lin_eq([1,-1],[far_{x},{x}],{shift});\n"

    def change(terms, side):
        moved = [(weight, f"far_{x}" if x in shifts else x) for weight, x in terms]
        return moved, side + sum(weight * shifts[x] for weight, x in terms if x in shifts)

    body, _, goal = _with_rows(text, change).rpartition("\n")
    return f"{declarations}{body}\n{links}{goal}"


def hidden(text, draw):
    """Presolve may do more with a variable that is not shown."""
    return re.sub(" :: output_var", lambda found: found[0] * (draw.random() < 0.2), text)


def rewritten(text, draw, changes=(scaled, shifted, hidden, shuffled)):
    for change in changes:
        text = change(text, draw) if draw.random() < 0.4 else text
    return text
