"""Vector instructions (SIMD) for the Numba kernels, on sixteen numbers at a time.

Numba vectorises only long, simple loops. These few operations give the kernels LLVM's vector
type directly; LLVM turns it into whatever instructions the processor has. Arithmetic and
comparisons use the usual operators. A comparison gives a mask: an int with a bit for each lane.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import lower_builtin, models, register_model, type_callable

LANES = 16
ALL_LANES = 2**LANES - 1
_INDEX, _MASK = ir.IntType(32), ir.IntType(64)
_LANE_BITS, _LANE_FLAGS = ir.IntType(LANES), ir.VectorType(ir.IntType(1), LANES)


class _Vector(types.Type):
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(f"augnet.Vector({dtype})")


@register_model(_Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: _Vector) -> None:
        element = manager.lookup(vector.dtype).get_data_type()
        super().__init__(manager, vector, ir.VectorType(element, LANES))  # type: ignore[no-untyped-call]


def _operation(
    typer: Callable[..., Any], *arguments: Any, key: Any = None
) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Make a function that emits LLVM code callable from kernels, or serve the operator `key`."""

    def register(emit: Callable[..., Any]) -> Callable[..., Any]:
        type_callable(key or emit)(lambda _: typer)
        lower_builtin(key or emit, *arguments)(emit)
        return emit

    return register


def _address(context: Any, builder: Any, array_type: Any, array: Any, offset: Any) -> Any:
    data = context.make_array(array_type)(context, builder, array).data
    vector = context.get_value_type(_Vector(array_type.dtype))
    return builder.bitcast(builder.gep(data, [offset]), vector.as_pointer())


def _flags(builder: Any, mask: Any) -> Any:
    return builder.bitcast(builder.trunc(mask, _LANE_BITS), _LANE_FLAGS)


def _shuffled(builder: Any, vector: Any, order: list[int]) -> Any:
    return builder.shuffle_vector(vector, vector, ir.Constant(ir.VectorType(_INDEX, LANES), order))


@_operation(lambda array, offset: _Vector(array.dtype), types.Array, types.intp)
def load(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """load(array, offset): the lanes from a flat offset into a contiguous array, unchecked."""
    return builder.load(_address(context, builder, signature.args[0], *arguments), align=1)


@_operation(lambda array, offset, vector: types.none, types.Array, types.intp, _Vector)
def store(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """store(array, offset, vector): the reverse of `load`."""
    array, offset, vector = arguments
    builder.store(vector, _address(context, builder, signature.args[0], array, offset), align=1)
    return context.get_dummy_value()


@_operation(lambda number: _Vector(types.unliteral(number)), types.Number)
def splat(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """splat(number): the same number in every lane."""
    blank = ir.Constant(context.get_value_type(signature.return_type), None)
    return _shuffled(builder, builder.insert_element(blank, arguments[0], _INDEX(0)), [0] * LANES)


@_operation(lambda mask, chosen, otherwise: chosen, types.int64, _Vector, _Vector)
def where(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """where(mask, chosen, otherwise): as NumPy's."""
    return builder.select(_flags(builder, arguments[0]), *arguments[1:])


@_operation(lambda vector: vector.dtype, _Vector)
def least(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """least(vector): the smallest of sixteen floats, none of them NaN."""
    vector = arguments[0]
    for distance in (8, 4, 2, 1):
        other = _shuffled(builder, vector, [lane ^ distance for lane in range(LANES)])
        vector = builder.select(builder.fcmp_ordered("<", vector, other), vector, other)
    return builder.extract_element(vector, _INDEX(0))


@_operation(lambda vector: _Vector(types.float64), _Vector)
def to_float(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """to_float(vector): integers as floats."""
    return builder.sitofp(arguments[0], context.get_value_type(signature.return_type))


@_operation(lambda mask: types.int64, types.int64)
def first_lane(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """first_lane(mask): the lowest lane set in a mask that is not 0."""
    return builder.cttz(arguments[0], ir.IntType(1)(1))


def _add_arithmetic(key: Any, on_floats: str, on_integers: str) -> None:
    @_operation(lambda a, b: a if _same_vectors(a, b) else None, _Vector, _Vector, key=key)
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        if isinstance(signature.args[0].dtype, types.Float):
            return getattr(builder, on_floats)(*arguments, flags=["contract"])
        return getattr(builder, on_integers)(*arguments)


def _add_comparison(key: Any, symbol: str) -> None:
    def typer(a: Any, b: Any) -> Any:
        return types.int64 if _same_vectors(a, b) else None

    @_operation(typer, _Vector, _Vector, key=key)
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        floats = isinstance(signature.args[0].dtype, types.Float)
        flags = (builder.fcmp_ordered if floats else builder.icmp_signed)(symbol, *arguments)
        return builder.zext(builder.bitcast(flags, _LANE_BITS), _MASK)


def _same_vectors(a: Any, b: Any) -> bool:
    return isinstance(a, _Vector) and a == b


_add_arithmetic(operator.add, "fadd", "add")
_add_arithmetic(operator.sub, "fsub", "sub")
_add_arithmetic(operator.mul, "fmul", "mul")
_add_arithmetic(operator.truediv, "fdiv", "sdiv")
_add_arithmetic(operator.or_, "or_", "or_")
_add_comparison(operator.le, "<=")
_add_comparison(operator.lt, "<")
_add_comparison(operator.eq, "==")
