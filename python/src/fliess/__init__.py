"""Chen–Fliess series: exact algebra, generating series of state equations, and fast evaluation.

    c = fliess.load("examples/cstr.model", depth=9)    # or fliess.Series("x0 + 2 x0 x1")
    y = c.plan()(t, u)                                 # shape (samples, outputs)

The first letter of a word is the outermost integral, and x0 stands for the input 1. The work is
done by the Java library inside this package; Java starts when it is first needed.
"""

from fliess._analysis import Convergence, Efficiency, efficiency
from fliess._experiment import Experiment
from fliess._files import DataOptions, read_experiment, read_signal, write_table
from fliess._frequency import Margins, bode, margins
from fliess._identification import Fit, Identification, RecursiveFit, identify
from fliess._interconnection import (
    cascade,
    feedback,
    group_inverse,
    modified_composition,
    product,
    shuffle_inverse,
    sum,
)
from fliess._inversion import Feedforward, RelativeDegree, invert
from fliess._jvm import FliessWarning, NumericOverflowError
from fliess._linear import Linearisation, Stability, linearise, stability, tf
from fliess._model import Model, load
from fliess._model_fit import ModelFit
from fliess._plan import Options, Plan
from fliess._reach import Reach, reach
from fliess._response import Comparison, Response
from fliess._series import LyndonSeries, Series
from fliess._signal import Signal
from fliess._stream import Stream
from fliess._structure import Structure, hankel_singular_values, realize, structure
from fliess._table import Table
from fliess._tracking import RecedingHorizon, Tracking, TrackingOptions, track
from fliess._transduction import LyndonMatrix, Transduction
from fliess._windowed import WindowedSeries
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
    "Comparison",
    "Convergence",
    "DataOptions",
    "Efficiency",
    "Experiment",
    "Feedforward",
    "Fit",
    "FliessWarning",
    "Identification",
    "Linearisation",
    "LyndonMatrix",
    "LyndonSeries",
    "Margins",
    "Model",
    "ModelFit",
    "NumericOverflowError",
    "Options",
    "Plan",
    "Reach",
    "RecedingHorizon",
    "RecursiveFit",
    "RelativeDegree",
    "Response",
    "Series",
    "Signal",
    "Stability",
    "Stream",
    "Structure",
    "Table",
    "Tracking",
    "TrackingOptions",
    "Transduction",
    "WindowedSeries",
    "bode",
    "cascade",
    "efficiency",
    "feedback",
    "group_inverse",
    "hankel_singular_values",
    "identify",
    "invert",
    "is_lyndon",
    "linearise",
    "load",
    "lyndon_factorization",
    "lyndon_index",
    "lyndon_word",
    "lyndon_words",
    "margins",
    "modified_composition",
    "product",
    "reach",
    "read_experiment",
    "read_signal",
    "realize",
    "shuffle_inverse",
    "stability",
    "standard_factorization",
    "structure",
    "sum",
    "tf",
    "track",
    "words",
    "write_table",
]
