"""The small changes that are made to the source, one at a time."""

import ast
import copy
import re
from pathlib import Path
from typing import NamedTuple

_OPERATORS = {
    **{ast.Lt: ast.LtE, ast.LtE: ast.Lt, ast.Gt: ast.GtE, ast.GtE: ast.Gt, ast.Eq: ast.NotEq, ast.NotEq: ast.Eq},
    **{ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Add, ast.FloorDiv: ast.Mult},
}
_NAMES = {"min": "max", "max": "min", "any": "all", "all": "any", "lower": "upper", "upper": "lower"}
_OUTCOMES = {"unknown": "infeasible", "infeasible": "unknown", "feasible": "unknown", "optimal": "feasible"}


class Mutant(NamedTuple):
    path: str
    function: ast.FunctionDef
    node: ast.AST
    replacement: ast.AST
    key: str  # it has no line number, so it outlasts edits elsewhere in the file

    @property
    def source(self):
        """The syntax tree of the whole file with this change."""
        return ast.fix_missing_locations(copy.deepcopy(self.function.module, {id(self.node): self.replacement}))


def mutants(path, mentioning=""):
    """Every mutant of the functions and methods in a file, or of those in which the pattern `mentioning` occurs."""
    module = ast.parse(Path(path).read_text())
    members = [member for top in module.body for member in (top.body if isinstance(top, ast.ClassDef) else [top])]
    seen = []
    for function in (member for member in members if isinstance(member, ast.FunctionDef)):
        if not re.search(mentioning, ast.unparse(function), re.IGNORECASE):
            continue
        function.module = module
        if "super()" in ast.unparse(function):  # a mutant must keep the closure that this name makes
            function.body += ast.parse("super").body
        for node, replacement in (change for statement in function.body for change in _changes_within(statement)):
            key = f"{path} {function.name}: {_first_line(node)}  ->  {_first_line(replacement)}"
            seen.append(key)
            repeats = seen.count(key)
            yield Mutant(path, function, node, replacement, f"{key}  ({repeats})" if repeats > 1 else key)


def _changes_within(statement):
    if isinstance(statement, ast.Assert):
        return
    for replacement in _replacements(statement):
        yield statement, replacement
    for field, value in ast.iter_fields(statement):
        children = value if isinstance(value, list) else [value]
        for child in (child for child in children if isinstance(child, ast.AST) and field != "annotation"):
            if field == "ifs" or (field == "test" and not isinstance(statement, ast.While)):
                yield from ((child, ast.Constant(truth)) for truth in (True, False))
            yield from _changes_within(child)


def _replacements(node):
    match node:
        case ast.Compare():
            for index, operator in enumerate(node.ops):
                if other := _OPERATORS.get(type(operator)):
                    yield _with(node, ops=[*node.ops[:index], other(), *node.ops[index + 1 :]])
        case ast.BinOp(op=ast.Add() | ast.Sub(), right=ast.Constant(value=1)):
            yield node.left
        case ast.BinOp() if other := _OPERATORS.get(type(node.op)):
            yield _with(node, op=other())
        case ast.BoolOp():
            for index in range(len(node.values)):
                rest = node.values[:index] + node.values[index + 1 :]
                yield _with(node, values=rest) if rest[1:] else rest[0]
        case ast.Constant(value=bool()):
            yield ast.Constant(not node.value)
        case ast.Constant(value=0 | 1) if isinstance(node.value, int):
            yield ast.Constant(node.value + 1)
        case ast.Constant(value=str()) if node.value in _OUTCOMES:
            yield ast.Constant(_OUTCOMES[node.value])
        case ast.Name(id="min" | "max" | "any" | "all"):
            yield _with(node, id=_NAMES[node.id])
        case ast.Attribute(ctx=ast.Load()) if node.attr in _NAMES:
            yield _with(node, attr=_NAMES[node.attr])
        case ast.Expr(value=ast.Call()) | ast.AugAssign() | ast.Delete():
            yield ast.Pass()
        case ast.Assign(targets=[ast.Attribute() | ast.Subscript()]):
            yield ast.Pass()


def _with(node, **fields):
    changed = copy.copy(node)
    vars(changed).update(fields)
    return changed


def _first_line(node):
    return ast.unparse(node).splitlines()[0]
