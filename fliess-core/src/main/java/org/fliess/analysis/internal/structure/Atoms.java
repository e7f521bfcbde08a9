package org.fliess.analysis.internal.structure;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fliess.algebra.Real;
import org.fliess.algebra.internal.Multivariate;
import org.fliess.algebra.internal.Multivariate.Monomial;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Value;
import org.jspecify.annotations.Nullable;

/**
 * The variables of expanded formulas: names, and the functions and denominators that cannot be
 * multiplied out. Each comes after those in its arguments.
 */
public final class Atoms {
  /** Stands for its argument, a sum. It only ever has a negative power. */
  static final Op BRACKETED = Op.PARAM;

  /** A leaf with its index, or a function with its arguments. */
  record Atom(Op op, int index, List<Multivariate> arguments) {}

  private final List<String> names;
  private final List<Atom> atoms = new ArrayList<>();
  private final Map<Atom, Integer> numbers = new HashMap<>();

  Atoms(List<String> names) {
    this.names = List.copyOf(names);
    IntStream.range(0, names.size()).forEach(i -> leaf(Op.VARYING, i));
  }

  Atom get(int variable) {
    return atoms.get(variable);
  }

  Multivariate leaf(Op op, int index) {
    return power(new Atom(op, index, List.of()), 1);
  }

  /**
   * A function's value, as a number where that is exact.
   *
   * @throws ArithmeticException outside its domain
   */
  Multivariate function(Op op, Multivariate a, Multivariate b) {
    Value x = constant(a);
    Value y = constant(b);
    Value value = x == null || y == null ? null : Value.apply(op, x, y);
    if (value != null && value.plain().isExact()) {
      return Multivariate.of(value.plain()).add(value.pis(), leaf(Op.PI, 0));
    }
    return power(new Atom(op, 0, op.isUnary() ? List.of(a) : List.of(a, b)), 1);
  }

  /**
   * The reciprocal.
   *
   * @throws ArithmeticException for zero
   */
  Multivariate inverse(Multivariate a) {
    if (a.terms().size() > 1) {
      return power(new Atom(BRACKETED, 0, List.of(a)), -1);
    }
    Map.Entry<Monomial, Real> term =
        a.terms().entrySet().stream().findAny().orElseThrow(ArithmeticException::new);
    Multivariate inverse = Multivariate.of(Real.ONE.divide(term.getValue()));
    Monomial m = term.getKey();
    for (int i = 0; i < m.size(); i++) {
      Atom atom = get(m.variable(i));
      if (atom.op == BRACKETED) {
        inverse = inverse.times(power(atom.arguments.get(0), -m.exponent(i)));
      } else {
        inverse = inverse.times(power(atom, -m.exponent(i)));
      }
    }
    return inverse;
  }

  Multivariate power(Multivariate a, int exponent) {
    Multivariate factor = exponent < 0 ? inverse(a) : a;
    Multivariate product = factor;
    for (int i = 1; i < Math.abs(exponent); i++) {
      product = product.times(factor);
    }
    return product;
  }

  private Multivariate power(Atom atom, int exponent) {
    int number = numbers.computeIfAbsent(atom, key -> atoms.size());
    if (number == atoms.size()) {
      atoms.add(atom);
    }
    return Multivariate.of(Real.ONE, Monomial.of(number, exponent));
  }

  /** The value of a fraction plus a multiple of π; null for any other formula. */
  private @Nullable Value constant(Multivariate a) {
    Real plain = Real.ZERO;
    Real pis = Real.ZERO;
    for (Map.Entry<Monomial, Real> term : a.terms().entrySet()) {
      Monomial m = term.getKey();
      if (m.size() == 0) {
        plain = term.getValue();
      } else if (m.size() == 1 && m.exponent(0) == 1 && get(m.variable(0)).op == Op.PI) {
        pis = term.getValue();
      } else {
        return null;
      }
    }
    return new Value(plain, pis);
  }

  /** A formula as a model file has it, or in LaTeX. */
  public String text(Multivariate formula, boolean latex) {
    StringBuilder sum = new StringBuilder();
    new TreeMap<>(formula.terms())
        .forEach(
            (monomial, value) -> {
              boolean negative = value.signum() < 0;
              sum.append(sum.isEmpty() ? (negative ? "-" : "") : (negative ? " - " : " + "));
              sum.append(term(value.abs(), monomial, latex));
            });
    return sum.isEmpty() ? "0" : sum.toString();
  }

  private String term(Real size, Monomial monomial, boolean latex) {
    List<String> above = new ArrayList<>(List.of(size.numerator().toString()));
    List<String> below = new ArrayList<>(List.of(size.denominator().toString()));
    List.of(above, below).forEach(factors -> factors.remove("1"));
    for (int i = 0; i < monomial.size(); i++) {
      int exponent = Math.abs(monomial.exponent(i));
      String power = exponent == 1 ? "" : latex ? "^{" + exponent + "}" : "^" + exponent;
      (monomial.exponent(i) > 0 ? above : below)
          .add(text(get(monomial.variable(i)), latex) + power);
    }
    String top = above.isEmpty() ? "1" : String.join(latex ? "\\," : "*", above);
    String bottom = String.join(latex ? "\\," : "*", below);
    if (below.isEmpty()) {
      return top;
    }
    return (latex ? "\\frac{%s}{%s}" : below.size() > 1 ? "%s/(%s)" : "%s/%s")
        .formatted(top, bottom);
  }

  private String text(Atom atom, boolean latex) {
    List<String> inner = atom.arguments.stream().map(a -> "(" + text(a, latex) + ")").toList();
    String function = atom.op.name().toLowerCase(Locale.ROOT);
    return switch (atom.op) {
      case VARYING ->
          latex
              ? "\\mathit{" + names.get(atom.index).replace("_", "\\_") + "}"
              : names.get(atom.index);
      case PI -> latex ? "\\pi" : "pi";
      case PARAM -> inner.get(0);
      case POWER -> (latex ? "(%s^{%s})" : "(%s^%s)").formatted(inner.get(0), inner.get(1));
      default -> (latex ? "\\operatorname{" + function + "}" : function) + inner.get(0);
    };
  }

  /**
   * For Python, a line for each atom: its operation, its index and its {@link #listed} arguments.
   */
  public List<String> listing() {
    return atoms.stream()
        .map(
            atom ->
                Stream.concat(
                        Stream.of(atom.op.name(), "" + atom.index),
                        atom.arguments.stream().map(Atoms::listed))
                    .collect(Collectors.joining(";")))
        .toList();
  }

  /** The terms, with commas between them: a number, and then each atom's number and its power. */
  public static String listed(Multivariate formula) {
    StringJoiner terms = new StringJoiner(",");
    formula
        .terms()
        .forEach(
            (m, value) ->
                terms.add(
                    value
                        + IntStream.range(0, m.size())
                            .mapToObj(i -> " " + m.variable(i) + " " + m.exponent(i))
                            .collect(Collectors.joining())));
    return terms.toString();
  }
}
