package org.fliess.model.internal.tape;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.fliess.internal.Decimals;

/**
 * The calls of interp, spline and interp2 in some formulas. Each is a polynomial whose coefficients
 * are looked up by the interval. A list is given as a negative number in place of a node.
 */
public final class Tables {
  public static final Set<String> FUNCTIONS = Set.of("interp", "spline", "interp2");

  private final Tape tape;
  private final List<List<Integer>> lists = new ArrayList<>();
  private final Map<List<Integer>, Integer> numbers = new HashMap<>();
  private final Map<List<Integer>, Span> axes = new LinkedHashMap<>();
  private final Map<List<?>, List<List<Integer>>> coefficients = new HashMap<>();
  private final Map<Integer, Lookup> lookups = new LinkedHashMap<>();

  public Tables(Tape tape) {
    this.tape = tape;
  }

  /** By the node at which each ends. */
  public Map<Integer, Lookup> lookups() {
    return Map.copyOf(lookups);
  }

  /** The nodes of all the knots. */
  public List<Integer> knots() {
    return axes.keySet().stream().flatMap(List::stream).toList();
  }

  /** Refuses knots that do not rise. */
  public void check(double[] constants) {
    axes.forEach(
        (knots, span) -> {
          for (int k = 1; k < knots.size(); k++) {
            double before = constants[knots.get(k - 1)];
            double next = constants[knots.get(k)];
            if (!(next > before)) {
              throw span.error(
                  "the points of a table must rise, but %s follows %s at entry %s. Sort them, and give each once."
                      .formatted(Decimals.brief(next), Decimals.brief(before), k + 1));
            }
          }
        });
  }

  public int list(List<Integer> entries) {
    return numbers.computeIfAbsent(
        entries,
        key -> {
          lists.add(entries);
          return -lists.size();
        });
  }

  public int call(String name, int[] arguments, Span span) {
    Formulas w = new Formulas(tape, span);
    boolean plane = name.equals("interp2");
    int points = plane ? 2 : 1;
    boolean fits = arguments.length == 2 * points + 1;
    for (int i = 0; i < arguments.length; i++) {
      fits &= (arguments[i] < 0) == (i >= points);
    }
    if (!fits) {
      throw span.error(
          plane
              ? "interp2 takes two values, their lists of points, and a list of rows. Write interp2(x, y, [0, 1], [0, 1], [[1, 2], [3, 4]])."
              : "%1$s takes a value and two lists. Write %1$s(x, [0, 1], [5, 7]).".formatted(name));
    }
    List<Integer> xs = axis(arguments[points], span);
    if (!plane) {
      List<Integer> ys = constants(arguments[2], xs.size(), span);
      return curve(w, arguments[0], xs, ys, name.equals("spline"));
    }
    List<Integer> ys = axis(arguments[3], span);
    List<Integer> rows = lists.get(-arguments[4] - 1);
    if (rows.size() != xs.size() || rows.stream().anyMatch(row -> row >= 0)) {
      throw span.error(
          "this table needs %s rows, one for each point of its first list. Write each in brackets."
              .formatted(xs.size()));
    }
    // Along y, each row is a level and a slope. Those are then interpolated along x.
    int y = arguments[1];
    List<Integer> levels = new ArrayList<>();
    List<Integer> slopes = new ArrayList<>();
    for (int row : rows) {
      List<List<Integer>> line = coefficients(w, ys, constants(row, ys.size(), span), false);
      levels.add(lookUp(w, y, ys, line.get(0)));
      slopes.add(lookUp(w, y, ys, line.get(1)));
    }
    int rise = w.op(Op.MULTIPLY, offset(w, y, ys), curve(w, arguments[0], xs, slopes, false));
    return w.op(Op.ADD, curve(w, arguments[0], xs, levels, false), rise);
  }

  private List<Integer> axis(int list, Span span) {
    List<Integer> knots = constants(list, lists.get(-list - 1).size(), span);
    if (knots.size() < 2) {
      throw span.error("a table needs at least two points. Add one.");
    }
    axes.putIfAbsent(knots, span);
    return knots;
  }

  private List<Integer> constants(int list, int size, Span span) {
    List<Integer> entries = lists.get(-list - 1);
    if (entries.stream().anyMatch(entry -> entry < 0 || !tape.get(entry).isConstant())) {
      throw span.error("the entries of a table cannot be lists, or move. Use numbers and params.");
    } else if (entries.size() != size) {
      throw span.error(
          "this table has %s points but %s values. Give one value for each point."
              .formatted(size, entries.size()));
    }
    return entries;
  }

  private int curve(Formulas w, int x, List<Integer> knots, List<Integer> values, boolean cubic) {
    List<List<Integer>> byPower = coefficients(w, knots, values, cubic);
    int offset = offset(w, x, knots);
    int sum = lookUp(w, x, knots, byPower.get(byPower.size() - 1));
    for (int power = byPower.size() - 2; power >= 0; power--) {
      sum = w.op(Op.ADD, lookUp(w, x, knots, byPower.get(power)), w.op(Op.MULTIPLY, offset, sum));
    }
    return sum;
  }

  private List<List<Integer>> coefficients(
      Formulas w, List<Integer> knots, List<Integer> values, boolean cubic) {
    return coefficients.computeIfAbsent(
        List.of(knots, values, cubic), key -> Interpolation.of(w, knots, values, cubic));
  }

  /** How far x is from the knot about which its interval's polynomial is written. */
  private int offset(Formulas w, int x, List<Integer> knots) {
    List<Integer> origins = new ArrayList<>(knots);
    origins.add(0, knots.get(0));
    return w.op(Op.SUBTRACT, x, lookUp(w, x, knots, origins));
  }

  private int lookUp(Formulas w, int x, List<Integer> knots, List<Integer> entries) {
    Lookup lookup = new Lookup(x, knots, entries);
    int node = lookup.asChoices(w);
    if (!tape.get(x).isConstant() && !entries.contains(node)) {
      lookups.putIfAbsent(node, lookup);
    }
    return node;
  }
}
