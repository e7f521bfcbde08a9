package org.fliess.model.internal.syntax;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.fliess.Limit;
import org.fliess.internal.Decimals;
import org.fliess.model.internal.syntax.Expression.Step;
import org.fliess.model.internal.tape.Tape;
import org.fliess.model.internal.tape.Value;
import org.jspecify.annotations.Nullable;

/** Works out indices and the ends of ranges, exactly where their numbers are exact. */
final class Sizes {
  /** A floating-point quotient such as 0.3/0.1 may miss its whole number by this share. */
  private static final double ROUNDING = 1e-12;

  /** Past this, a double does not hold each whole number. */
  private static final double LARGEST = 1e15;

  private final Tape tape = new Tape();
  private final Map<String, Integer> scope = new HashMap<>();
  private final Translator translator = new Translator(tape, scope, List.of());
  private final Function<Step, @Nullable Expression> params;
  private @Nullable Value[] values = new Value[0];
  private int known;

  /** The function gives the formula of a param, and null for any other name. */
  Sizes(Function<Step, @Nullable Expression> params) {
    this.params = params;
  }

  /** The params that some index or range has needed. */
  Set<String> used() {
    return Set.copyOf(scope.keySet());
  }

  long whole(Expression formula) {
    int root = node(formula, 0);
    if (values.length < tape.size()) {
      values = Arrays.copyOf(values, 2 * tape.size());
    }
    for (; known < tape.size(); known++) {
      values[known] = Value.of(tape.get(known), values);
    }
    Value exact = values[root];
    double value = exact == null ? Double.NaN : exact.real().doubleValue();
    if (Math.abs(value) > LARGEST) {
      throw formula
          .span()
          .error("this is past the limit of an index, which is 1e15. Use a smaller one.");
    } else if (!(Math.abs(value - Math.rint(value)) <= ROUNDING * Math.abs(value))) {
      throw formula
          .span()
          .error(
              "'%s' %s, but an index must be a whole number. Use numbers and params, with round(...) if need be."
                  .formatted(
                      formula.span().excerpt(),
                      exact == null ? "has no fixed value" : "is " + Decimals.brief(value, 15)));
    }
    return Math.round(value);
  }

  private int node(Expression formula, int depth) {
    for (Step name : formula.names()) {
      if (scope.containsKey(name.text())) {
        continue;
      }
      Expression definition = params.apply(name);
      if (definition != null && depth >= Limit.NESTING.maximum()) {
        throw name.span()
            .error(
                "'%s' is defined by itself, or through more params than the limit of %s. Give it a number."
                    .formatted(name.text(), Limit.NESTING.maximum()));
      } else if (definition != null) {
        scope.put(name.text(), node(definition, depth + 1));
      } else if (!Translator.isBuiltIn(name.text())) {
        throw name.span()
            .error(
                "'%s' is not a param. An index or a range may use only numbers, params and the indices after for."
                    .formatted(name.text()));
      }
    }
    return translator.node(formula);
  }
}
