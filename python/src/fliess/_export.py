"""A model's equations for SymPy and for python-control, which are imported only when used."""

import functools
import operator
from collections.abc import Callable, Mapping
from typing import Any

from fliess._convert import from_names, from_real, to_names
from fliess._jvm import Java, java_class, patiently
from fliess._symbolic import Expression


def to_sympy(model: Java, symbols: Mapping[Expression, str]) -> dict[str, Any]:
    """The arguments of `Model.from_sympy`. ``symbols`` are those that the model was made with."""
    import sympy

    own = {name: symbol for symbol, name in symbols.items()}

    def symbol(name: str) -> Expression:
        return own[name] if name in own else sympy.Symbol(name)

    states = [symbol(name) for name in from_names(model.stateNames())]
    inputs = [symbol(name) for name in from_names(model.inputNames())]
    arguments = (a for z in own.values() if z.is_Function for a in z.args if a.is_Symbol)
    time = next(arguments, sympy.Symbol("t"))
    leaves = {"STATE": states, "INPUT": inputs, "TIME": [time], "PI": [sympy.pi]}
    listing, operations = java_class("simulation.internal.python.TapeListing")(model), _operations()
    nodes: list[Expression] = []
    values: dict[str, Expression] = {}
    for line in str(listing.operations()).splitlines():
        name, *parts = line.split(" ", 3)
        if name == "NUMBER":
            number = from_real(listing.number(len(nodes)))
            node = sympy.Float(number, 17) if isinstance(number, float) else sympy.Rational(number)
        elif name in leaves:
            node = leaves[name][int(parts[0])]
        elif name == "UNKNOWN":
            node = sympy.Dummy()  # No formula of the model uses it once it is solved for.
        elif name == "PARAM":
            node = nodes[int(parts[0])]
            if param := " ".join(parts[1:]):
                values[param], node = node, symbol(param)
        elif work := operations.get(name) or getattr(sympy, name.lower(), None):
            node = work(*(nodes[int(part)] for part in parts))
        else:
            raise ValueError(f"SymPy has nothing for the model's {name.lower()} terms.")
        nodes.append(node)
    initial, rates, outputs = ([nodes[int(i)] for i in roots] for roots in listing.roots())
    return {
        "equations": dict(zip(states, rates, strict=True)),
        "initial": dict(zip(states, initial, strict=True)),
        "inputs": inputs,
        "outputs": dict(zip(from_names(model.outputNames()), outputs, strict=True)),
        "parameters": {symbol(p): values[p] for p in from_names(model.parameters().keySet())},
        "time": time,
    }


def symbolic_series(
    model: Java,
    depth: int,
    names: list[str],
    lyndon: bool,
    output: int,
    symbols: Mapping[Expression, str],
) -> dict[str, Expression]:
    """The coefficients of one output, by word or by Lyndon monomial."""
    import sympy

    equations, letters = java_class("model.internal.Models").MODEL.open(model), model.inputs() + 1
    expand = java_class("analysis.internal.structure.SymbolicTerms").of
    found = patiently(expand, equations, depth, to_names(names))
    found = patiently(found.inLyndonBasis, letters) if lyndon else found
    own = {name: symbol for symbol, name in symbols.items() if symbol.is_Symbol}
    operations: dict[str, Callable[..., Expression]] = {
        **_operations(),
        "PARAM": lambda a: a,
        "PI": lambda: sympy.pi,
    }
    atoms: list[Expression] = []

    def term(listed: str) -> Expression:
        number, *powers = listed.split()
        pairs = zip(powers[::2], powers[1::2], strict=True)
        return sympy.Mul(sympy.Rational(number), *(atoms[int(i)] ** int(n) for i, n in pairs))

    def formula(listed: str) -> Expression:
        return sympy.Add(*(term(part) for part in listed.split(",") if part))

    for line in found.atoms().listing():
        name, index, *arguments = str(line).split(";")
        if name == "VARYING":
            atoms.append(own.get(names[int(index)], sympy.Symbol(names[int(index)])))
        elif name == "STATE":
            atoms.append(sympy.Dummy())  # No coefficient has one: they are taken at the start.
        else:
            work = operations.get(name) or getattr(sympy, name.lower())
            atoms.append(work(*map(formula, arguments)))
    monomial, listed = java_class("lyndon.LyndonSeries").monomial, found.atoms().listed
    return {
        str(monomial(word, letters) if lyndon else word): formula(str(listed(value)))
        for word, value in found.outputs().get(output).items()
    }


def _operations() -> dict[str, Callable[..., Expression]]:
    """Those that SymPy does not have under the same name."""
    import sympy

    return {
        "ADD": operator.add,
        "SUBTRACT": operator.sub,
        "MULTIPLY": operator.mul,
        "DIVIDE": operator.truediv,
        "POWER": operator.pow,
        "NEGATE": operator.neg,
        "MIN": sympy.Min,
        "MAX": sympy.Max,
        "MOD": lambda a, b: a - b * sympy.floor(a / b),  # C's fmod differs below 0.
        "STEP": sympy.Heaviside,
        "IF": lambda c, a, b: sympy.Piecewise((b, sympy.Eq(c, 0)), (a, True)),
        "ABS": sympy.Abs,
        "CEIL": sympy.ceiling,
        "EXPM1": lambda a: sympy.exp(a) - 1,
        "LOG1P": lambda a: sympy.log(1 + a),
        "LOG2": lambda a: sympy.log(a, 2),
        "LOG10": lambda a: sympy.log(a, 10),
        "CBRT": lambda a: sympy.sign(a) * sympy.cbrt(sympy.Abs(a)),
    }


def to_control(model: Any) -> Any:
    """The nonlinear system, whose params take effect as `Model.with_values` gives them."""
    import control

    defaults, states = model.parameters, list(model.state_names)
    changed = functools.lru_cache(maxsize=16)(lambda values: model.with_values(dict(values)))

    def under(params: Mapping[str, Any]) -> Any:
        # python-control hands each system the params of all those that it is joined to.
        values = tuple((k, float(params[k])) for k, v in defaults.items() if params.get(k, v) != v)
        return changed(values) if values else model

    def rates(t: float, x: Any, u: Any, params: Mapping[str, Any]) -> Any:
        return under(params).rates(x, u, t)

    def outputs(t: float, x: Any, u: Any, params: Mapping[str, Any]) -> Any:
        return under(params)._outputs(x if states else None, u, t)

    return control.nlsys(
        rates if states else None,
        outputs,
        inputs=list(model.input_names),
        outputs=list(model.output_names),
        params=dict(defaults),
        dt=0,
        **{"states": states} if states else {},
    )
