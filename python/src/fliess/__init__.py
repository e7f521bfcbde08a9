"""Chen–Fliess series: exact algebra, generating series of state equations, and fast evaluation.

    c = fliess.load("examples/cstr.model", depth=9)    # or fliess.Series("x0 + 2 x0 x1")
    y = c.plan()(t, u)                                 # shape (samples, outputs)

The first letter of a word is the outermost integral, and x0 stands for the input 1. The work is
done by the Java library inside this package; Java starts when it is first needed.
"""

from fliess._analysis import Convergence, Efficiency, efficiency
from fliess._jvm import FliessWarning, NumericOverflowError
from fliess._model import Model, load
from fliess._plan import Options, Plan, Response, Stream
from fliess._series import LyndonSeries, Series
from fliess._transduction import LyndonMatrix, Transduction
from fliess._words import (
    is_lyndon,
    lyndon_factorization,
    lyndon_index,
    lyndon_word,
    lyndon_words,
    standard_factorization,
    words,
)

__version__ = "0.1.0"

__all__ = [
    "Convergence",
    "Efficiency",
    "FliessWarning",
    "LyndonMatrix",
    "LyndonSeries",
    "Model",
    "NumericOverflowError",
    "Options",
    "Plan",
    "Response",
    "Series",
    "Stream",
    "Transduction",
    "efficiency",
    "is_lyndon",
    "load",
    "lyndon_factorization",
    "lyndon_index",
    "lyndon_word",
    "lyndon_words",
    "standard_factorization",
    "words",
]
