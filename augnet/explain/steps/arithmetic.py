"""Print a sum with enough digits that a calculator gives its printed result."""

import ast
import math
import operator
from collections.abc import Callable
from functools import partial

from augnet.base.number_format import DIGITS, operand, rounded

Show = Callable[[float], str]

_OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
}
_FUNCTIONS: dict[str, Callable[..., float]] = {"max": max, "min": min, "abs": abs}
_FUNCTIONS |= {"sqrt": math.sqrt, "log": math.log, "exp": math.exp}
_SIGNS = str.maketrans({"·": "*", "×": "*", "−": "-", "^": "**", "√": "sqrt"})
_ALL_DIGITS = 17
_NOISE = 1e-12  # a result that is half way but for this share may be rounded either way


def worked_sum(write: Callable[[Show], str], result: float, digits: int = DIGITS) -> str:
    """Return "sum = result", where `write` sets out the sum with the operands as `show` gives them.

    >>> worked_sum(lambda show: f"9 / ({show(4 / 7)}·3/7)", 36.75001)
    '9 / (0.5714·3/7) = 36.8'
    >>> worked_sum(lambda show: f"1000 · {show(4 / 3)}", 4000 / 3)
    '1000 · 1.3333 = 1333.3'
    """
    return f"{write(enough_digits(write, result, digits))} = {rounded(result, digits)}"


def enough_digits(write: Callable[[Show], str], result: float, digits: int = DIGITS) -> Show:
    """Return the shortest way to show operands at which the sum rounds to `result`."""
    wanted = float(rounded(result, digits).replace("∞", "inf"))
    for length in range(digits + 1, _ALL_DIGITS + 1):
        show = partial(rounded, digits=length)
        try:
            value = calculate(write(show))
        except (ArithmeticError, ValueError):
            break  # a user's formula may be no plain sum
        if any(float(rounded(value * (1 + by), digits)) == wanted for by in (0, _NOISE, -_NOISE)):
            return show
    return operand


def adds_up(write: Callable[[Show], str], result: float) -> bool | None:
    """Return whether a sum gives `result`, or None if it is no plain arithmetic."""
    try:
        return math.isclose(calculate(write(partial(rounded, digits=_ALL_DIGITS))), result)
    except (ArithmeticError, ValueError):
        return None


def calculate(text: str) -> float:
    """Work out a printed sum as a calculator would. Anything else raises ValueError."""
    try:
        return _value(ast.parse(text.translate(_SIGNS), mode="eval").body)
    except (SyntaxError, TypeError, RecursionError) as error:
        raise ValueError(f"{text} is not a sum") from error


def _value(node: ast.expr) -> float:
    match node:
        case ast.Constant(int(number) | float(number)):
            return float(number)
        case ast.UnaryOp(ast.USub(), inner):
            return -_value(inner)
        case ast.BinOp(left, sign, right) if type(sign) in _OPERATORS:
            return float(_OPERATORS[type(sign)](_value(left), _value(right)))
        case ast.Call(ast.Name(name), arguments) if name in _FUNCTIONS:
            return float(_FUNCTIONS[name](*map(_value, arguments)))
    raise ValueError("only numbers, arithmetic and a few functions are understood")
