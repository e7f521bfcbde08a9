package org.fliess.model.internal.taylor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.fliess.InputException;
import org.fliess.Limit;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.algebra.Word;
import org.fliess.lyndon.internal.Forecast;
import org.fliess.model.internal.system.CompiledFormula;
import org.fliess.model.internal.system.Equations;
import org.fliess.model.internal.tape.Branches;
import org.fliess.model.internal.tape.Tape;
import org.fliess.model.internal.taylor.Ring.Part;

/**
 * The coefficients (c, x_i1 … x_ik) = L_gik … L_gi1 h (z(0)), by the cheaper of two routes.
 *
 * <p>Lie derivatives of Taylor polynomials lose one degree for each letter, so the many long words
 * cost least; but the polynomials grow with the number of states. Solving the equations in the
 * shuffle algebra costs 2^k for a word of length k, whatever the number of states.
 */
public final class GeneratingSeries {
  /** One term of ∂f/∂z_state. */
  private record Slope(int state, int key, Real value) {}

  private final Germ germ;
  private final Ring ring;
  private final Jets jets;
  private final int[] word;

  private GeneratingSeries(Germ germ, int depth, boolean byShuffles) {
    this.germ = germ;
    this.ring = new Ring(byShuffles && germ.letters() > 1);
    this.jets = byShuffles ? Jets.alongFlow(germ, ring, depth) : Jets.inStates(germ, ring, depth);
    this.word = new int[depth];
  }

  /** The series of a model to a depth, with the model's names. */
  public static Series of(Equations model, int depth) {
    requireNotNegative(depth);
    Germ germ = Binding.of(model);
    SeriesSize size = new SeriesSize(germ, depth);
    size.check("the series of " + model.source);
    Series series =
        Series.of(germ.letters(), terms(germ, depth, size.prefersShuffles()))
            .withInputNames(model.inputNames())
            .withOutputNames(model.outputNames());
    return size.isWhole() ? series : series.withDepth(depth);
  }

  /** The greatest depth, no more than the one wanted, that is within the limits. */
  public static int fittingDepth(Equations model, int wanted) {
    return new SeriesSize(Binding.of(model), wanted).fittingDepth();
  }

  /** A bound on the words with a coefficient; infinite if listing them is past the limits. */
  public static double words(Equations model, int depth) {
    SeriesSize size = new SeriesSize(Binding.of(model), depth);
    return size.fittingDepth() < depth ? Double.POSITIVE_INFINITY : size.terms(depth);
  }

  /** What a change of basis will cost, from the start of the series. */
  public static Forecast forecast(Equations model, int depth) {
    requireNotNegative(depth);
    return new Forecast(low -> of(model, low), depth, words(model, depth));
  }

  /** A formula's value and derivatives at a time: the series of a model whose only state is t. */
  public static List<Real> derivatives(CompiledFormula formula, Real time, int order) {
    checkDepth(order);
    Tape tape = new Tape();
    int root =
        Branches.copy(formula.tape, tape, List.of(formula.root), List.of(), time)[formula.root];
    Germ germ = Binding.of(tape, new int[0], new int[1][0], new int[] {root}, time);
    new SeriesSize(germ, order).check("the series of this formula");
    Map<Word, Real> terms = terms(germ, order, true).get(0);
    return IntStream.rangeClosed(0, order)
        .mapToObj(k -> terms.getOrDefault(Word.of(new int[k]), Real.ZERO))
        .toList();
  }

  public static void checkDepth(int depth) {
    requireNotNegative(depth);
    Limit.DEPTH.check(depth, "depth " + depth, "Use a lower depth.");
  }

  static List<Map<Word, Real>> terms(Germ germ, int depth, boolean byShuffles) {
    GeneratingSeries series = new GeneratingSeries(germ, depth, byShuffles);
    List<Map<Word, Real>> outputs = new ArrayList<>();
    for (int output : germ.outputs) {
      Map<Word, Real> terms = new HashMap<>();
      if (byShuffles) {
        series.read(series.jets.of(output), terms);
      } else {
        series.descend(series.jets.of(output), 0, terms);
      }
      outputs.add(terms);
    }
    return outputs;
  }

  private static void requireNotNegative(int depth) {
    if (depth < 0) {
      throw new InputException("a depth cannot be " + depth + ". Use 0 or more.");
    }
  }

  private void read(Part[] parts, Map<Word, Real> terms) {
    Real scale = Real.ONE;
    for (int k = 0; k < parts.length; k++) {
      for (int i = 0; i < parts[k].keys.length; i++) {
        char[] symbols = ring.symbols(parts[k].keys[i]);
        int[] letters = new int[k];
        Arrays.setAll(letters, j -> symbols[j]);
        terms.put(Word.of(letters), scale.multiply(parts[k].values[i]));
      }
      scale = germ.letters() == 1 ? scale.multiply(Real.of(k + 1L)) : scale;
    }
  }

  /** Records f, the Lie derivative along the first letters of the word, and all that follow. */
  private void descend(Part[] f, int length, Map<Word, Real> terms) {
    if (!f[0].isZero()) {
      terms.put(Word.of(Arrays.copyOf(word, length)), f[0].values[0]);
    }
    List<List<Slope>> gradient = new ArrayList<>();
    int top = f.length - 1;
    while (top > 0 && f[top].isZero()) {
      top--;
    }
    for (int k = 1; k <= top; k++) {
      gradient.add(gradient(f[k]));
    }
    for (int letter = 0; letter < germ.letters() && top > 0; letter++) {
      Part[] derivative = new Part[f.length - 1];
      for (int k = 0; k < derivative.length; k++) {
        for (int j = 0; j <= k && j < top; j++) {
          for (Slope slope : gradient.get(j)) {
            Part field = jets.of(germ.fields[letter][slope.state])[k - j];
            ring.addProduct(slope.value, slope.key, field);
          }
        }
        derivative[k] = ring.take();
      }
      word[length] = letter;
      descend(derivative, length + 1, terms);
    }
  }

  private List<Slope> gradient(Part f) {
    List<Slope> slopes = new ArrayList<>();
    for (int i = 0; i < f.keys.length; i++) {
      char[] variables = ring.symbols(f.keys[i]);
      int first = 0;
      for (int next = 1; next <= variables.length; next++) {
        if (next == variables.length || variables[next] != variables[first]) {
          int power = next - first;
          Real value = power == 1 ? f.values[i] : f.values[i].multiply(Real.of(power));
          slopes.add(new Slope(variables[first], ring.without(f.keys[i], first), value));
          first = next;
        }
      }
    }
    return slopes;
  }
}
