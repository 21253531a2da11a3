"""Cut a constraint into the pieces that its conjunctions and its `forall`s join."""

from collections.abc import Iterator

from fzn_solve.explain.tokens import Token, is_name, outermost, split

AND = {"/\\", "\u2227"}
# With one of these outside all brackets, an expression is not a conjunction.
LOOSER = {"<->", "->", "<-", "\\/", "xor", "let", "\u2194", "\u2192", "\u2190", "\u2228"}
MARKS = {"symmetry_breaking_constraint", "redundant_constraint", "implied_constraint"}


def without_name(tokens: list[Token]) -> tuple[list[Token], str]:
    """A name is a string annotation, before the expression or after it."""
    texts = [token.text for token in tokens]
    if len(texts) > 2 and texts[0] == "::" and texts[1].startswith('"'):
        return tokens[2:], texts[1][1:-1]
    if len(texts) > 2 and texts[-2] == "::" and texts[-1].startswith('"'):
        return tokens[:-2], texts[-1][1:-1]
    if len(texts) > 5 and texts[-5] == "::" and texts[-4].endswith("_name") and texts[-2][0] == '"':
        return tokens[:-5], texts[-2][1:-1]
    return tokens, ""


def _loop_variables(generators: list[Token]) -> list[str]:
    """Of `i, j in S where p, k in T`."""
    groups = split(generators, {","})
    return [group[0].text for group in groups if is_name(group[0])]


def _as_loop(tokens: list[Token]) -> tuple[list[Token], list[Token]] | None:
    """The generators and the body, if this is one `forall` and nothing else."""
    outer = outermost(tokens)
    shape = [token.text for token in outer]
    if shape == ["forall", "(", ")", "(", ")"]:
        middle = tokens.index(outer[2])
        return tokens[2:middle], tokens[middle + 2 : -1]
    inner = tokens[2:-1]
    if shape == ["forall", "(", ")"] and [token.text for token in outermost(inner)] == ["[", "]"]:
        parts = split(inner[1:-1], {"|"})
        is_indexed = any(token.text == ":" for part in parts[:1] for token in outermost(part))
        return (parts[1], parts[0]) if len(parts) == 2 and not is_indexed else None
    return None


def pieces_of(
    tokens: list[Token], names: tuple[str, ...] = ()
) -> Iterator[tuple[list[Token], tuple[str, ...]]]:
    """Each with the loop variables that are in force there."""
    shape = [token.text for token in outermost(tokens)]
    if not tokens:
        return
    if not LOOSER.isdisjoint(shape):
        yield tokens, names
    elif not AND.isdisjoint(shape):
        for part in split(tokens, AND):
            yield from pieces_of(part, names)
    elif shape == ["(", ")"] or (shape[0] in MARKS and shape[1:] == ["(", ")"]):
        yield from pieces_of(tokens[len(shape) - 1 : -1], names)
    elif loop := _as_loop(tokens):
        yield from pieces_of(loop[1], tuple(dict.fromkeys([*names, *_loop_variables(loop[0])])))
    else:
        yield tokens, names
