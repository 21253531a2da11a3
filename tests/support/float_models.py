"""Write FlatZinc with floats."""


def number(value):
    return repr(float(value))


def floats(values):
    return "[" + ",".join(v if isinstance(v, str) else number(v) for v in values) + "]"


def real(name, low=None, high=None):
    if low is None and high is None:
        return f"var float: {name} :: output_var;\n"
    ends = [
        "-infinity" if low is None else number(low),
        "infinity" if high is None else number(high),
    ]
    return f"var {'..'.join(ends)}: {name} :: output_var;\n"


def whole(name, low, high):
    """An integer, and a float of the same name without the `i`."""
    return f"var {low}..{high}: i{name} :: output_var;\nvar float: {name};\n"


def row(relation, weights, names, side, condition=None):
    end = f"_reif({floats(weights)},{floats(names)},{number(side)},{condition})"
    plain = f"({floats(weights)},{floats(names)},{number(side)})"
    return f"constraint float_lin_{relation}{end if condition else plain};\n"


def linked(names):
    return "".join(f"constraint int2float(i{name},{name});\n" for name in names)
