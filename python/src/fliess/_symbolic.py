"""SymPy expressions as formulas and models. SymPy is imported only when used."""

import re
import sys
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

Expression: TypeAlias = Any
"""A SymPy expression, or a number."""

# Names that a model file gives a meaning of its own.
_RESERVED = ("t", "pi")


def is_expression(value: object) -> bool:
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.Basic)


def formula_text(expression: Expression) -> str:
    """A formula whose only symbol is named t."""
    return _text(expression, _time([expression], None, ()), "Use t as the only symbol.")


def transfer_text(expression: Expression, name: str) -> str:
    """A formula whose only symbol has this name."""
    names = {symbol: name for symbol in expression.free_symbols if symbol.name == name}
    return _text(expression, names, f"Use {name} as the only symbol.")


def constant_text(expression: Expression, names: Mapping[Expression, str]) -> str:
    return _text(expression, names, "Use numbers and parameters.")


def model_lines(
    equations: Mapping[Expression, Expression],
    initial: Mapping[Expression, Expression] | Iterable[Expression],
    inputs: Sequence[Expression],
    outputs: Mapping[str, Expression],
    parameters: Mapping[Expression, Expression],
    time: Expression | None,
) -> tuple[list[tuple[str, str, str]], dict[Expression, str]]:
    """The role, name and formula of each declaration, and the name that each symbol has."""
    if not isinstance(initial, Mapping):
        values = list(initial)
        if len(values) != len(equations):
            raise ValueError(f"there are {len(values)} initial values for {len(equations)} states.")
        initial = dict(zip(equations, values, strict=True))
    if odd := set(initial) ^ set(equations):
        raise ValueError(f"{odd.pop()} needs both an equation and an initial value.")
    declared = [*inputs, *parameters, *equations]
    taken = set(_RESERVED)
    names: dict[Expression, str] = {}
    for symbol in declared:
        if symbol in names or symbol == time:
            raise ValueError(f"{symbol} is declared twice. Give it one role.")
        names[symbol] = _fresh(_spelling(symbol), taken)
    scope = names | _time([*equations.values(), *outputs.values()], time, declared)

    def written(expression: Expression) -> str:
        return _text(expression, scope, "Make it a state, an input or a parameter.")

    lines = [("INPUT", names[symbol], names[symbol]) for symbol in inputs]
    lines += [("PARAM", names[symbol], written(value)) for symbol, value in parameters.items()]
    lines += [("STATE", names[symbol], written(initial[symbol])) for symbol in equations]
    lines += [("EQUATION", names[symbol], written(rate)) for symbol, rate in equations.items()]
    labels = {"t"}
    lines += [("OUTPUT", _fresh(str(name), labels), written(h)) for name, h in outputs.items()]
    return lines, names


def _time(
    expressions: Iterable[Expression], time: Expression | None, declared: Sequence[Expression]
) -> dict[Expression, str]:
    if time is not None:
        return {time: "t"}
    symbols = {s for e in expressions if is_expression(e) for s in e.free_symbols}
    return {s: "t" for s in symbols if str(s) == "t" and s not in declared}


def _spelling(symbol: Expression) -> str:
    import sympy

    if not isinstance(symbol, sympy.Symbol | sympy.Indexed | sympy.core.function.AppliedUndef):
        raise ValueError(f"{symbol!r} is not a SymPy symbol, nor a function such as z(t).")
    return str(symbol.name)


def _fresh(spelling: str, taken: set[str]) -> str:
    r"""An unused name that a model file can hold: \theta_{1} becomes theta_1."""
    plain = unicodedata.normalize("NFKC", spelling).replace("π", "pi")
    name = "_".join(re.findall(r"[^\W_]+", plain))
    name = name if name[:1].isalpha() else f"v{name}"
    while name in taken:
        name += "_"
    taken.add(name)
    return name


def _text(expression: Expression, names: Mapping[Expression, str], remedy: str) -> str:
    import sympy

    try:
        root = sympy.sympify(expression, strict=True)
    except sympy.SympifyError:
        raise ValueError(f"{expression!r} is not a SymPy expression or a number.") from None
    spelt: dict[Expression, str] = {}
    nodes = sympy.preorder_traversal(root)
    for node in nodes:
        if node in names:
            spelt[node] = names[node]
            nodes.skip()
        elif node is sympy.E:
            spelt[node] = "exp(1)"
        elif node is sympy.pi or isinstance(node, sympy.Rational):
            continue
        elif isinstance(node, sympy.Float | sympy.NumberSymbol):
            spelt[node] = f"(-~{-float(node)!r})" if node < 0 else f"~{float(node)!r}"
        elif isinstance(node, sympy.Symbol | sympy.Indexed | sympy.core.function.AppliedUndef):
            raise ValueError(f"{node} is not known. {remedy}")
        elif isinstance(node, sympy.Piecewise) or not isinstance(
            node, sympy.Add | sympy.Mul | sympy.Pow | sympy.Function | sympy.Min | sympy.Max
        ):
            raise ValueError(
                f"{node} cannot be part of a formula. Use real numbers, arithmetic and elementary"
                " functions, with Heaviside, Min or Max for a switch."
            )
    return str(sympy.sstr(root.xreplace({k: sympy.Symbol(v) for k, v in spelt.items()})))
