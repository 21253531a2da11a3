"""Arrays of expressions, which have NumPy's shapes and may be indexed by variables."""

import operator
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from math import prod
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from fzn_solve.modelling.expressions import (
    NO_TRUTH,
    Call,
    Expression,
    ModelError,
    Operator,
    Sum,
    Term,
    as_term,
    logic,
    with_one,
)  # fmt: skip


def flattened(values: Any) -> list[Any]:
    """The items of any nest of arrays, lists and generators."""
    if isinstance(values, Array | np.ndarray):
        return list(np.ravel(values).tolist())
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        return [values]
    nests = ((one,) if isinstance(one, (Expression, int)) else flattened(one) for one in values)
    return list(chain.from_iterable(nests))


def terms_of(values: Any) -> list[Term]:
    return [x if isinstance(x, (Expression, int)) else as_term(x) for x in flattened(values)]


def objects(values: Any) -> NDArray[np.object_]:
    items = np.array(list(values) if isinstance(values, Iterator) else values, dtype=object)
    if items.size and isinstance(items.flat[0], list | tuple | np.ndarray | Array):
        raise ModelError("the rows of an array differ in length")
    return items


def _wrapped(items: Any) -> Any:
    return Array(items) if isinstance(items, np.ndarray) else items


def elementwise(function: Callable[..., Any], *arguments: Any) -> Any:
    arrays = list(map(objects, arguments))
    shapes = [one.shape for one in arrays]
    try:
        np.broadcast_shapes(*shapes)
    except ValueError:
        raise ModelError(f"the shapes {' and '.join(map(str, shapes))} do not fit") from None
    return _wrapped(np.frompyfunc(function, len(arrays), 1)(*arrays))


def _both_ways(function: Operator) -> tuple[Operator, Operator]:
    return (lambda a, b: elementwise(function, a, b)), (lambda a, b: elementwise(function, b, a))


def extreme(name: str, terms: list[Term]) -> Expression:
    if not terms:
        raise ModelError(f"there is no {name} of nothing")
    return Call(name, terms)


class Array:
    """Operators work element by element, and broadcast."""

    __array_ufunc__ = None  # so that NumPy leaves its operators to ours

    def __init__(self, items: NDArray[np.object_]) -> None:
        self.items = items

    __add__, __radd__ = _both_ways(operator.add)
    __sub__, __rsub__ = _both_ways(operator.sub)
    __mul__, __rmul__ = _both_ways(operator.mul)
    __truediv__, __rtruediv__ = _both_ways(operator.truediv)
    __floordiv__, __rfloordiv__ = _both_ways(operator.floordiv)
    __mod__, __rmod__ = _both_ways(operator.mod)
    __pow__, __rpow__ = _both_ways(operator.pow)
    __and__, __rand__ = _both_ways(operator.and_)
    __or__, __ror__ = _both_ways(operator.or_)
    __xor__, __rxor__ = _both_ways(operator.xor)
    __le__, __ge__ = _both_ways(operator.le)
    __lt__, __gt__ = _both_ways(operator.lt)
    __eq__: Operator = _both_ways(operator.eq)[0]
    __ne__: Operator = _both_ways(operator.ne)[0]

    def __neg__(self) -> Any:
        return self * -1

    def __abs__(self) -> "Array":
        return Array(np.abs(self.items))

    def __invert__(self) -> Any:
        return elementwise(lambda one: logic("not", [one]), self)

    def implies(self, other: Any) -> Any:
        return ~self | other

    def __matmul__(self, other: Any) -> Any:
        if (right := objects(other)).ndim > 2 or self.shape[-1:] != right.shape[:1]:
            raise ModelError(f"the shapes {self.shape} and {right.shape} do not fit a product")
        return ((self if right.ndim == 1 else self[..., None]) * right).sum(-right.ndim)

    def __rmatmul__(self, other: Any) -> Any:
        return Array(objects(other)) @ self

    def __bool__(self) -> NoReturn:
        raise ModelError(NO_TRUTH)

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(self.items.shape)

    @property
    def T(self) -> "Array":
        return Array(self.items.T)

    def reshape(self, *shape: Any) -> "Array":
        return Array(self.items.reshape(*shape))

    def __len__(self) -> int:
        return len(self.items)

    def __iter__(self) -> Iterator[Any]:
        return map(_wrapped, self.items)

    def __array__(self, dtype: object = None, copy: object = None) -> NDArray[np.object_]:
        return self.items

    def __repr__(self) -> str:
        return f"Array({np.array2string(self.items, separator=', ')})"

    def __getitem__(self, key: Any) -> Any:
        keys = key if isinstance(key, tuple) else (key,)
        if any(isinstance(one, Array) for one in keys):
            return elementwise(lambda *own: self[own], *keys)
        axes = [axis for axis, one in enumerate(keys) if isinstance(one, Expression)]
        if not axes:
            return _wrapped(self.items[key])
        if len(keys) > len(self.shape) or any(one is ... or one is None for one in keys):
            raise ModelError(f"expected up to {len(self.shape)} indices, each a number or a slice")
        lengths = [self.shape[axis] for axis in axes]
        places = [Call("index", keys[axis], self.shape[axis]) for axis in axes]
        index = Sum([place * prod(lengths[k + 1 :]) for k, place in enumerate(places)])
        rest = [one for one in keys if not isinstance(one, Expression)]
        items = np.moveaxis(self.items, axes, range(-len(axes), 0))[(*rest, ...)]
        choices = Array(items.reshape(*items.shape[: -len(axes)], prod(lengths)))
        return choices._reduced(lambda terms: Call("element", index, terms), -1)

    def _reduced(self, make: Callable[[list[Any]], Expression], axis: int | None) -> Any:
        lines = self.items.ravel() if axis is None else np.moveaxis(self.items, axis, -1)
        results = np.empty(lines.shape[:-1], object)
        for place in np.ndindex(results.shape):
            results[place] = make(terms_of(lines[place]))
        return _wrapped(results[()])

    def sum(self, axis: int | None = None) -> Any:
        return self._reduced(Sum, axis)

    def max(self, axis: int | None = None) -> Any:
        return self._reduced(lambda terms: extreme("maximum", terms), axis)

    def min(self, axis: int | None = None) -> Any:
        return self._reduced(lambda terms: extreme("minimum", terms), axis)


@with_one.register(Array | np.ndarray | list | tuple)
def _with_each(others: Any, one: Expression, make: Operator) -> Any:
    return elementwise(lambda other: make(one, as_term(other)), others)


def array(values: Any) -> Array:
    """Of numbers or expressions, so that a variable can index them."""
    return Array(np.atleast_1d(objects(values)))
