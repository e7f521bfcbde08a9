package org.fliess.model.internal.transfer;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.fliess.InputException;
import org.fliess.algebra.Real;
import org.fliess.model.internal.syntax.Expression;
import org.fliess.model.internal.syntax.ExpressionParser;
import org.fliess.model.internal.syntax.Translator;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Tape;
import org.fliess.model.internal.tape.Value;
import org.jspecify.annotations.Nullable;

/**
 * A sum of rational functions, each behind a dead time.
 *
 * @param terms by their dead time; none is zero, unless it is the only one
 */
public record TransferFormula(SortedMap<Real, RationalFunction> terms) {
  private static final Real MINUS_ONE = Real.of(-1);

  public static TransferFormula of(RationalFunction g) {
    return new TransferFormula(new TreeMap<>(Map.of(Real.ZERO, g)));
  }

  /** Reads a formula in s or in z. Common factors cancel where the numbers are exact. */
  public static TransferFormula parse(String text, String variable) {
    // As on paper, s(s + 1) is a product.
    String formula =
        text.replaceAll("(?<![\\p{L}_])" + variable + "(?=\\s*[(\\[{])", "(" + variable + ")");
    Expression expression = ExpressionParser.parse("the transfer function", formula, Set.of());
    boolean sampled = variable.equals("z");
    Set<String> words = expression.builtIn(Set.of()).collect(Collectors.toSet());
    if (sampled ? !words.contains("z") : words.contains("z")) {
      throw expression
          .span()
          .error(
              sampled
                  ? "only a formula in z takes a period, as in tf(1/(z - 0.5), 0.1). Write decimals with a point, and coefficients as [1], [1 2]."
                  : "a formula in z needs its period. Write it as in tf(1/(z - 0.5), 0.1).");
    }
    Tape tape = new Tape();
    int s = tape.leaf(Op.STATE, 0, expression.span());
    int root = new Translator(tape, Map.of(variable, s), List.of(variable)).node(expression);
    @Nullable Value[] numbers = new Value[tape.size()];
    TransferFormula[] values = new TransferFormula[tape.size()];
    for (int i = 0; i < values.length; i++) {
      Tape.Node node = tape.get(i);
      Value number = Value.of(node, numbers);
      numbers[i] = number;
      try {
        if (node.isConstant() && number == null) {
          throw new ArithmeticException();
        }
        values[i] = number != null ? constant(number.real()) : apply(node, values, variable);
      } catch (ArithmeticException e) {
        throw error(node, "has no finite real value. Change the numbers in it.");
      }
    }
    if (values[root].terms.firstKey().signum() < 0) {
      throw error(
          tape.get(root),
          "has a negative dead time, and would look into the future. Write exp(-D*s).");
    }
    return values[root];
  }

  private static TransferFormula apply(Tape.Node node, TransferFormula[] values, String variable) {
    if (node.op() == Op.STATE) {
      return of(RationalFunction.of(new Polynomial(List.of(Real.ZERO, Real.ONE)), Polynomial.ONE));
    }
    TransferFormula a = values[node.a()];
    TransferFormula b = values[node.b()];
    RationalFunction last =
        node.op().isLeaf() || b.terms.size() > 1 ? null : b.terms.get(Real.ZERO);
    boolean line =
        last != null && last.below().isEmpty() && RationalFunction.degree(last.above()) <= 1;
    if (last != null
        && node.op() == Op.POWER
        && last.isConstant()
        && Value.isInteger(last.gain())) {
      return a.power(last.gain(), node);
    } else if (last != null && node.op() == Op.EXP && line && variable.equals("s")) {
      Value level = Value.of(last.numerator().at(0));
      RationalFunction gain = RationalFunction.constant(Value.apply(Op.EXP, level, level).real());
      return new TransferFormula(new TreeMap<>(Map.of(last.numerator().at(1).negate(), gain)));
    }
    return switch (node.op()) {
      case NEGATE -> a.times(constant(MINUS_ONE));
      case ADD -> a.plus(b);
      case SUBTRACT -> a.plus(b.times(constant(MINUS_ONE)));
      case MULTIPLY -> a.times(b);
      case DIVIDE -> a.times(b.power(MINUS_ONE, node));
      default ->
          throw error(
              node,
              "is not a rational function of %1$s. Use numbers, %1$s, + - * / and whole powers%2$s."
                  .formatted(
                      variable, variable.equals("s") ? ", and exp(-D*s) for a dead time" : ""));
    };
  }

  private static InputException error(Tape.Node node, String fault) {
    return node.span().error("'" + node.span().excerpt() + "' " + fault);
  }

  private static TransferFormula constant(Real value) {
    return of(RationalFunction.constant(value));
  }

  private TransferFormula power(Real exponent, Tape.Node place) {
    if (terms.size() == 1) {
      Real delay = terms.firstKey();
      RationalFunction g = terms.values().iterator().next().power(exponent);
      return new TransferFormula(new TreeMap<>(Map.of(delay.multiply(exponent), g)));
    } else if (exponent.signum() < 0) {
      throw error(
          place, "divides by a sum with a dead time. Close that loop with combine feedback.");
    }
    RationalFunction.checkOrder(exponent.doubleValue());
    return Collections.nCopies((int) exponent.doubleValue(), this).stream()
        .reduce(constant(Real.ONE), TransferFormula::times);
  }

  private TransferFormula plus(TransferFormula other) {
    SortedMap<Real, RationalFunction> sum = new TreeMap<>(terms);
    other.terms.forEach((delay, g) -> sum.merge(delay, g, RationalFunction::plus));
    return withoutZeros(sum);
  }

  private TransferFormula times(TransferFormula other) {
    SortedMap<Real, RationalFunction> product = new TreeMap<>();
    terms.forEach(
        (first, f) ->
            other.terms.forEach(
                (second, g) ->
                    product.merge(first.add(second), f.times(g), RationalFunction::plus)));
    return withoutZeros(product);
  }

  private static TransferFormula withoutZeros(SortedMap<Real, RationalFunction> terms) {
    terms.values().removeIf(g -> g.gain().isZero());
    RationalFunction.checkOrder(terms.size());
    return terms.isEmpty() ? constant(Real.ZERO) : new TransferFormula(terms);
  }
}
