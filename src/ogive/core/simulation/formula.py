"""A formula over the inputs' names. Its syntax tree is checked and walked; nothing is executed."""

import ast
import keyword
import re
import unicodedata
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np

from ogive.core.errors import OgiveError
from ogive.core.simulation.inputs import Inputs
from ogive.core.wording import listed

ROWS_A_RUN = 100
_LONGEST = 5000
_OPERATORS: dict[type[ast.AST], Callable[..., Any]] = {
    ast.Add: np.add, ast.Sub: np.subtract, ast.Mult: np.multiply, ast.Div: np.divide,
    ast.Pow: np.power, ast.Mod: np.mod, ast.USub: np.negative, ast.UAdd: np.positive,
    ast.Not: np.logical_not, ast.And: np.logical_and, ast.Or: np.logical_or,
    ast.Lt: np.less, ast.LtE: np.less_equal, ast.Gt: np.greater, ast.GtE: np.greater_equal,
    ast.Eq: np.equal, ast.NotEq: np.not_equal,
}  # fmt: skip
_OF_ONE: dict[str, Callable[..., Any]] = {
    "abs": np.abs, "sqrt": np.sqrt, "exp": np.exp, "log": np.log, "floor": np.floor,
    "ceil": np.ceil, "round": np.round, "sin": np.sin, "cos": np.cos,
}  # fmt: skip
_OF_MANY: dict[str, Callable[..., Any]] = {"min": np.minimum, "max": np.maximum}
FUNCTIONS = (*_OF_MANY, *_OF_ONE)


def identifier(name: str) -> str:
    """How a name is spelt in a formula or in exported code."""
    word = "".join(
        c if f"a{c}".isidentifier() else " " for c in unicodedata.normalize("NFKC", name)
    )
    word = re.sub(r" +", "_", word.strip())
    return word if word.isidentifier() and not keyword.iskeyword(word) else f"_{word}"


@dataclass(frozen=True)
class Formula:
    """A run averages each line over `ROWS_A_RUN` values of the inputs."""

    lines: tuple[tuple[str, ast.expr], ...]
    reads: Mapping[str, str]
    """The inputs that it uses, by their spelling."""

    @classmethod
    def parse(cls, text: str, inputs: Collection[str], decisions: Collection[str]) -> "Formula":
        """Each line is an expression, or `name = expression`, and is an output."""
        if len(text) > _LONGEST:
            raise OgiveError(
                f"A formula can have {_LONGEST:,} characters. Use a Python function instead."
            )
        spellings = {identifier(name): name for name in inputs}
        try:
            body = ast.parse("\n".join(map(str.strip, text.replace("^", "**").splitlines()))).body
            lines = tuple(map(_line, body))
            known = dict.fromkeys([*spellings, *map(identifier, decisions)], 1.0)
            with np.errstate(all="ignore"):
                for name, expression in lines:
                    known[name] = _value(expression, known)
        except OgiveError:
            raise
        except SyntaxError as error:
            raise OgiveError(
                f"Line {error.lineno or 1} of the formula cannot be read: {error.msg}."
            ) from None
        except (RecursionError, MemoryError, OverflowError, ValueError):
            raise OgiveError(
                "The formula is nested too deeply, or holds too large a number."
            ) from None
        if not lines or len(dict(lines)) < len(lines):
            raise OgiveError(
                "Type a formula, such as “cost = 2 * a + b”, with a different name on each line."
            )
        used = {
            node.id for _, line in lines for node in ast.walk(line) if isinstance(node, ast.Name)
        }
        if twins := [
            name
            for name in inputs
            if identifier(name) in used and spellings[identifier(name)] != name
        ]:
            raise OgiveError(
                f"Two inputs are spelt “{identifier(twins[0])}” in a formula. Rename one."
            )
        return cls(lines, {word: name for word, name in spellings.items() if word in used})

    def __call__(self, inputs: Inputs, rng: np.random.Generator) -> dict[str, float]:
        drawn = inputs.sample(ROWS_A_RUN)
        known: dict[str, Any] = {word: drawn[name] for word, name in self.reads.items()}
        known |= {identifier(name): value for name, value in inputs.decisions.items()}
        with np.errstate(all="ignore"):
            for name, expression in self.lines:
                known[name] = _value(expression, known)
            return {name: float(np.mean(known[name])) for name, _ in self.lines}


def _line(statement: ast.stmt) -> tuple[str, ast.expr]:
    match statement:
        case ast.Assign(targets=[ast.Name(id=name)], value=value):
            return name, value
        case ast.Expr(value=value):
            return "output", value
    raise OgiveError(f"Line {statement.lineno} must be an expression, or “name = expression”.")


def _value(node: ast.expr, known: Mapping[str, Any]) -> Any:
    def of(*parts: ast.expr) -> list[Any]:
        return [_value(part, known) for part in parts]

    match node:
        case ast.Constant(value=int() | float() as number):
            return float(number)
        case ast.Name(id=name) if name in known:
            return known[name]
        case ast.Name(id=name):
            raise OgiveError(
                f"The formula names “{name}”, which is no input or decision. It can use "
                f"{listed(list(known)[:12]) or 'none yet'}."
            )
        case ast.BinOp(left=left, op=op, right=right) if type(op) in _OPERATORS:
            return _OPERATORS[type(op)](*of(left, right))
        case ast.UnaryOp(op=op, operand=operand) if type(op) in _OPERATORS:
            return 1.0 * _OPERATORS[type(op)](*of(operand))
        case ast.BoolOp(op=op, values=values):
            return 1.0 * reduce(_OPERATORS[type(op)], of(*values))
        case ast.Compare(left=left, ops=ops, comparators=rest) if all(
            type(op) in _OPERATORS for op in ops
        ):
            sides = of(left, *rest)
            return 1.0 * reduce(
                np.logical_and,
                (_OPERATORS[type(op)](*sides[i : i + 2]) for i, op in enumerate(ops)),
            )
        case ast.IfExp(test=test, body=body, orelse=other):
            return np.where(*of(test, body, other))
        case ast.Call(func=ast.Name(id=name), args=[only], keywords=[]) if name in _OF_ONE:
            return _OF_ONE[name](*of(only))
        case ast.Call(func=ast.Name(id=name), args=[_, _, *_] as args, keywords=[]) if (
            name in _OF_MANY
        ):
            return reduce(_OF_MANY[name], of(*args))
    raise OgiveError(
        f"“{ast.unparse(node):.60}” is not allowed in a formula. It takes arithmetic, "
        f"comparisons, “a if test else b”, and {listed(FUNCTIONS)}."
    )
