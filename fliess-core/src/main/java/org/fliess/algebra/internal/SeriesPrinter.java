package org.fliess.algebra.internal;

import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.StringJoiner;
import java.util.function.Function;
import org.fliess.algebra.Real;

/** Writes terms as text for {@link SeriesParser}, or as LaTeX. */
public final class SeriesPrinter {
  private SeriesPrinter() {}

  /** Plain text; {@code factors} gives the numbers to write after the symbol for each key. */
  public static <K> String text(
      List<? extends Map<K, Real>> outputs,
      Function<K, List<Long>> factors,
      char symbol,
      OptionalInt depth) {
    StringJoiner all = new StringJoiner("; ");
    outputs.forEach(
        terms ->
            all.add(sum(terms, key -> powers(factors.apply(key), symbol, false), false, depth)));
    return all.toString();
  }

  /** As {@link #text}, in LaTeX. */
  public static <K> String latex(
      List<? extends Map<K, Real>> outputs,
      Function<K, List<Long>> factors,
      char symbol,
      OptionalInt depth) {
    StringJoiner column =
        outputs.size() == 1
            ? new StringJoiner("")
            : new StringJoiner(" \\\\ ", "\\left[\\begin{array}{l} ", " \\end{array}\\right]");
    outputs.forEach(
        terms ->
            column.add(sum(terms, key -> powers(factors.apply(key), symbol, true), true, depth)));
    return column.toString();
  }

  /** One output, with any name for each key. That of the constant term is empty. */
  public static <K> String sum(
      Map<K, Real> terms, Function<K, String> names, boolean latex, OptionalInt depth) {
    StringBuilder sum = new StringBuilder();
    terms.forEach(
        (key, value) -> {
          boolean negative = value.signum() < 0;
          sum.append(sum.isEmpty() ? (negative ? "-" : "") : (negative ? " - " : " + "));
          String name = names.apply(key);
          if (name.isEmpty() || !value.abs().equals(Real.ONE)) {
            sum.append(latex ? latexNumber(value.abs()) : value.abs())
                .append(name.isEmpty() ? "" : " ");
          }
          sum.append(name);
        });
    if (depth.isPresent()) {
      sum.append(sum.isEmpty() ? "" : " + ").append("O(" + (depth.getAsInt() + 1) + ")");
    }
    return sum.isEmpty() ? "0" : sum.toString();
  }

  /** As in {@code x0^2 x1}; empty if there are no numbers. */
  public static String powers(List<Long> numbers, char symbol, boolean latex) {
    StringJoiner term = new StringJoiner(" ");
    int start = 0;
    while (start < numbers.size()) {
      int end = start + 1;
      while (end < numbers.size() && numbers.get(end).equals(numbers.get(start))) {
        end++;
      }
      String base =
          latex ? symbol + "_{" + numbers.get(start) + "}" : "" + symbol + numbers.get(start);
      int power = end - start;
      term.add(power == 1 ? base : latex ? base + "^{" + power + "}" : base + "^" + power);
      start = end;
    }
    return term.toString();
  }

  private static String latexNumber(Real size) {
    return size.isExact()
        ? size.toString().replaceFirst("(.*)/(.*)", "\\\\frac{$1}{$2}")
        : Double.toString(size.doubleValue()).replaceFirst("E(.*)", " \\\\cdot 10^{$1}");
  }
}
