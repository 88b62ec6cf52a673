"""The usual slips, made one at a time in a worked solution."""

import ast
import copy
import re
from itertools import count

import numpy as np

PAIRS = [("min", "max"), ("argmin", "argmax"), ("minimum", "maximum"), ("sum", "mean")]
PAIRS += [("any", "all"), ("std", "var")]
OPPOSITE = dict(PAIRS) | {second: first for first, second in PAIRS}
OPERATORS = {ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Div, ast.Div: ast.Mult}
COMPARISONS = {ast.Lt: ast.Gt, ast.LtE: ast.GtE, ast.Gt: ast.Lt, ast.GtE: ast.LtE}
COMPARISONS |= {ast.Eq: ast.NotEq, ast.NotEq: ast.Eq}
MOST_TRIPS = 20_000


def mutants(source):
    """Yield (what changed, code) for each slip. The code needs `helpers()` in its namespace."""
    for place, node in enumerate(ast.walk(ast.parse(source))):
        for change in _changes(node):
            tree = ast.parse(source)
            target = list(ast.walk(tree))[place]
            tree = _Replace(target, change).visit(tree)
            lines = set(ast.unparse(tree).splitlines())
            lines -= set(ast.unparse(ast.parse(source)).splitlines())
            for loop in ast.walk(tree):
                if isinstance(loop, ast.While | ast.For):
                    loop.body.insert(0, ast.parse("_trip()").body[0])
            if lines:
                yield " ".join(line.strip() for line in sorted(lines)), ast.unparse(tree)


def helpers():
    trips, seen = count(), []

    def trip():
        if next(trips) > MOST_TRIPS:
            raise RuntimeError("This loop does not end.")

    def hard_coded(value):
        """A number as it was the first time, as if the learner had typed that in."""
        seen.append(value)
        return seen[0]

    return {"_trip": trip, "hard_coded": hard_coded}


def _changes(node):
    def edited(**fields):
        twin = copy.deepcopy(node)
        vars(twin).update(fields)
        return twin

    match node:
        case ast.keyword(arg="axis", value=ast.Constant(value=0 | 1 as axis)):
            yield edited(value=ast.Constant(1 - axis))
            yield edited(value=ast.Constant(None))
        case ast.keyword(arg="keepdims"):
            yield edited(value=ast.Constant(False))
        case ast.Attribute(attr="T") | ast.UnaryOp(op=ast.USub()):
            yield getattr(node, "value", None) or node.operand
        case ast.Attribute(attr=name) if name in OPPOSITE:
            yield edited(attr=OPPOSITE[name])
        case ast.Constant(value=int(number)) if not isinstance(number, bool):
            yield from (ast.Constant(number + step) for step in (-1, 1))
        case ast.BinOp(op=op) if type(op) in OPERATORS:
            yield edited(op=OPERATORS[type(op)]())
        case ast.Compare(ops=[op]) if type(op) in COMPARISONS:
            yield edited(ops=[COMPARISONS[type(op)]()])
        case ast.Call(func=ast.Attribute(attr="sqrt" | "abs"), args=[inside]):
            yield inside
        case ast.Slice(upper=ast.Name(id=name)):
            yield from (edited(upper=_expression(f"{name} {sign} 1")) for sign in "+-")
        case ast.Assign(targets=[ast.Tuple(elts=names)], value=ast.Attribute(attr="shape")):
            for name in (name.id for name in names if name.id != "_"):
                yield [node, ast.parse(f"{name} = hard_coded({name})").body[0]]
    if isinstance(node, ast.Call | ast.Subscript) and re.fullmatch(
        r"len\(\w+\)|\w+\.shape\[\d\]", ast.unparse(node)
    ):
        yield _expression(f"hard_coded({ast.unparse(node)})")


def _expression(text):
    return ast.parse(text, mode="eval").body


class _Replace(ast.NodeTransformer):
    def __init__(self, old, new):
        self.old, self.new = old, new

    def visit(self, node):
        return self.new if node is self.old else self.generic_visit(node)


def with_a_hard_coded_argument(function, position):
    """`function`, but one argument that is a plain number keeps its first value."""
    hard_coded = helpers()["hard_coded"]

    def answer(*args):
        return function(*args[:position], hard_coded(args[position]), *args[position + 1 :])

    return answer


NONSENSE = {
    "a word": "perhaps",
    "a number": -7.25,
    "an empty list": [],
    "ragged rows": [[1.0], [2.0, 3.0]],
    "a pair": (np.zeros((3, 2)), np.zeros(2)),
    "NaN": np.full((3, 2), np.nan),
    "a dict": {"a": 1},
    "a function": len,
}
