package org.fliess.algebra.internal;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fliess.InputException;
import org.fliess.Limit;
import org.fliess.algebra.Real;

/**
 * Reads a sum of terms such as {@code 1 - 3/2 x0^2 x1 + O(4)}, with {@code ;} between outputs. The
 * symbol is {@code x} for letters or {@code l} for Lyndon words.
 */
public final class SeriesParser {
  private static final Pattern NUMBER =
      Pattern.compile("~?(?:[0-9]++\\.?[0-9]*+|\\.[0-9]++)(?:[eE][-+]?[0-9]++)?");
  private static final Pattern INTEGER = Pattern.compile("[0-9]++");
  private static final Pattern LOWERED = Pattern.compile("[₀-₉]++");
  private static final Pattern RAISED = Pattern.compile("[⁰¹²³⁴-⁹]++");
  private static final String PASTED = "−–—×·⋅∗";
  private static final String PLAIN = "---****";
  private static final int EXCERPT = 40;

  /** A coefficient and the numbers of its factors, with powers written out. */
  public record Term(Real coefficient, List<Long> factors) {}

  /** The terms of each output, and the depth if an {@code O(k)} gave one. */
  public record Parsed(List<List<Term>> outputs, OptionalInt depth) {}

  private final String text;
  private final char symbol;
  private int position;
  private int nesting;
  private OptionalInt depth = OptionalInt.empty();

  private SeriesParser(String text, char symbol) {
    char[] plain = text.toCharArray();
    for (int i = 0; i < plain.length; i++) {
      int pasted = plain[i] < 128 ? -1 : PASTED.indexOf(plain[i]);
      plain[i] = pasted < 0 ? plain[i] : PLAIN.charAt(pasted);
    }
    this.text = new String(plain);
    this.symbol = symbol;
  }

  /** Reads the whole text. */
  public static Parsed parse(String text, char symbol) {
    SeriesParser parser = new SeriesParser(text, symbol);
    List<List<Term>> outputs = new ArrayList<>();
    do {
      outputs.add(parser.sum());
    } while (parser.accept(";") && !parser.atEnd());
    if (!parser.atEnd()) {
      throw parser.expected("+, - or a factor such as " + symbol + "1");
    }
    return new Parsed(outputs, parser.depth);
  }

  private List<Term> sum() {
    List<Term> terms = new ArrayList<>();
    while (true) {
      boolean plus = accept("+");
      boolean minus = accept("-");
      if (!plus && !minus && !terms.isEmpty()) {
        return terms;
      }
      if (nesting == 0 && accept("O(")) {
        remainder();
        return terms;
      }
      terms.addAll(term(minus ? Real.ONE.negate() : Real.ONE));
    }
  }

  private void remainder() {
    long order = integer(INTEGER, "the first unknown length, as in O(4)");
    if (order < 1 || !accept(")")) {
      throw expected("a length of 1 or more and a closing bracket, as in O(4)");
    }
    Limit.DEPTH.check(order - 1.0, "O(" + order + ")", "Use a lower depth.");
    depth = OptionalInt.of(Math.min((int) order - 1, depth.orElse(Integer.MAX_VALUE)));
  }

  /** One term, or several if it has brackets. */
  private List<Term> term(Real sign) {
    Real coefficient = sign;
    boolean numbered = lookingAt(NUMBER).lookingAt();
    if (numbered) {
      coefficient = sign.multiply(number());
    }
    List<Long> factors = new ArrayList<>();
    List<Term> before = List.of(new Term(Real.ONE, List.of()));
    while (true) {
      boolean begun = numbered || !factors.isEmpty();
      if (begun && accept("/")) {
        int start = position;
        Real divisor = number();
        if (divisor.isZero()) {
          position = start;
          throw expected("a divisor other than zero");
        }
        coefficient = coefficient.divide(divisor);
        continue;
      }
      boolean times = begun && accept("*");
      if (accept(String.valueOf(symbol))) {
        factor(factors);
        numbered = true;
      } else if (symbol == 'x' && accept("[")) {
        before =
            product(
                product(before, List.of(new Term(Real.ONE, factors)), Real.ONE),
                bracket(),
                Real.ONE);
        factors = new ArrayList<>();
        numbered = true;
      } else if (times || !begun) {
        throw expected("a term such as 3/2 " + symbol + "0 " + symbol + "1");
      } else {
        return product(before, List.of(new Term(Real.ONE, factors)), coefficient);
      }
    }
  }

  private List<Term> bracket() {
    Limit.NESTING.check(++nesting, "this polynomial", "Use fewer brackets.");
    List<Term> left = sum();
    if (!accept(",")) {
      throw expected("a comma, as in [x0,x1]");
    }
    List<Term> right = sum();
    if (!accept("]")) {
      throw expected("a closing bracket, as in [x0,x1]");
    }
    nesting--;
    Map<List<Long>, Real> terms = new HashMap<>();
    for (List<Term> half :
        List.of(product(left, right, Real.ONE), product(right, left, Real.of(-1)))) {
      half.forEach(term -> terms.merge(term.factors(), term.coefficient(), Real::add));
    }
    return terms.entrySet().stream().map(term -> new Term(term.getValue(), term.getKey())).toList();
  }

  private static List<Term> product(List<Term> left, List<Term> right, Real scale) {
    Limit.TERMS.check((double) left.size() * right.size(), "a bracket", "Use a shorter one.");
    List<Term> terms = new ArrayList<>();
    for (Term a : left) {
      for (Term b : right) {
        List<Long> factors = new ArrayList<>(a.factors());
        factors.addAll(b.factors());
        Limit.DEPTH.check(factors.size(), "a term", "Use a shorter one.");
        terms.add(new Term(scale.multiply(a.coefficient()).multiply(b.coefficient()), factors));
      }
    }
    return terms;
  }

  private void factor(List<Long> factors) {
    accept("_");
    String what = "the number of the " + symbol + ", as in " + symbol + "1";
    long index = lookingAt(LOWERED).lookingAt() ? integer(LOWERED, what) : braced(what);
    if (symbol == 'x') {
      Limit.LETTERS.check(index + 1.0, "x" + index, "Number the inputs from 1.");
    }
    long power = 1;
    if (lookingAt(RAISED).lookingAt()) {
      power = integer(RAISED, "a power");
    } else if (accept("^") || accept("**")) {
      power = braced("a whole power, 0 or more");
    }
    Limit.DEPTH.check((double) factors.size() + (double) power, "a term", "Use a shorter one.");
    for (long i = 0; i < power; i++) {
      factors.add(index);
    }
  }

  private Real number() {
    return Real.parse(token(NUMBER, "a number"));
  }

  /** A whole number, perhaps in braces as LaTeX has it. */
  private long braced(String what) {
    boolean brace = accept("{");
    long value = integer(INTEGER, what);
    if (brace && !accept("}")) {
      throw expected("a closing brace");
    }
    return value;
  }

  private long integer(Pattern pattern, String what) {
    int start = position;
    String digits = token(pattern, what);
    if (digits.length() > 18) {
      position = start;
      throw expected("a number of at most 18 digits");
    }
    return Long.parseLong(Normalizer.normalize(digits, Normalizer.Form.NFKC));
  }

  private String token(Pattern pattern, String what) {
    Matcher matcher = lookingAt(pattern);
    if (!matcher.lookingAt()) {
      throw expected(what);
    }
    position = matcher.end();
    return matcher.group();
  }

  private Matcher lookingAt(Pattern pattern) {
    skipSpace();
    return pattern.matcher(text).region(position, text.length());
  }

  private boolean accept(String token) {
    skipSpace();
    boolean found = text.startsWith(token, position);
    position += found ? token.length() : 0;
    return found;
  }

  private boolean atEnd() {
    skipSpace();
    return position == text.length();
  }

  private void skipSpace() {
    while (position < text.length()
        && (Character.isWhitespace(text.charAt(position))
            || Character.isSpaceChar(text.charAt(position)))) {
      position++;
    }
  }

  private String hint(char found) {
    return switch (found) {
      case '(' -> " Multiply out any brackets.";
      case ',' -> nesting > 0 ? "" : " Decimals have a point, and ; separates outputs.";
      case 'x', 'l' ->
          found == symbol
              ? ""
              : " This series can have only "
                  + (symbol == 'x' ? "letters" : "Lyndon words")
                  + ": the two bases cannot be mixed.";
      default -> "";
    };
  }

  private InputException expected(String what) {
    String found = atEnd() ? "the end" : "'" + text.charAt(position) + "'";
    int from = Math.max(0, position - EXCERPT);
    String shown = text.substring(from, Math.min(text.length(), position + EXCERPT));
    return new InputException(
        "polynomial, column %s: found %s; write %s there.%s\n  %s\n  %s^"
            .formatted(
                position + 1,
                found,
                what,
                atEnd() ? "" : hint(text.charAt(position)),
                shown.replaceAll("\\p{Cntrl}", " "),
                " ".repeat(position - from)));
  }
}
