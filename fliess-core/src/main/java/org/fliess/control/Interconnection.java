package org.fliess.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.fliess.InputException;
import org.fliess.Limit;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.algebra.Word;
import org.fliess.algebra.internal.Derived;
import org.fliess.control.internal.connect.Composition;
import org.fliess.control.internal.connect.LazySeries;
import org.fliess.control.internal.connect.Wiring;
import org.fliess.control.internal.connect.Wiring.Ports;
import org.fliess.lyndon.internal.Duval;

/**
 * Two systems C and D connected, or the inverse of one. Making it only checks the wiring; {@link
 * #series(int)} does the work, exactly where the operands are exact. The result has C's output
 * names. Immutable and thread-safe.
 *
 * <p>Signals that meet must be equal in number, or an {@link InputException} names both. They are
 * paired by name if both sides have the same names, and otherwise by position: see {@link
 * #warnings}. A polynomial that does not use its last inputs gets them from {@link
 * Series#withLetters}.
 *
 * <p>A constant term is a constant output, not a gain: no series passes its input straight through.
 * {@link #feedback(Series, Real)} takes a gain.
 */
public final class Interconnection {
  /** A depth or degree without end, and safe to add to. */
  private static final int ENDLESS = 1 << 28;

  private final int known;
  private final int degree;
  private final IntFunction<Series> terms;
  private final List<String> warnings;

  /**
   * @param known the depth to which the operands fix the result
   * @param degree a bound on the length of its words
   * @param terms gives at least its terms to a depth
   * @param operands whose start time and hold the result keeps
   */
  private Interconnection(
      int known, int degree, IntFunction<Series> terms, Wiring wiring, Series... operands) {
    this.known = known >= ENDLESS ? ENDLESS : (int) Math.min(known, Limit.DEPTH.maximum());
    this.degree = known >= ENDLESS ? degree : ENDLESS;
    this.terms = depth -> Derived.from(terms.apply(depth), operands);
    this.warnings = wiring.warnings();
  }

  /** The parallel connection c + d: both get the same inputs, and their outputs are added. */
  public static Interconnection sum(Series c, Series d) {
    Wiring wiring = new Wiring();
    Series other = parallel(c, d, wiring, "sum");
    return new Interconnection(
        Math.min(known(c), known(d)),
        Math.max(c.degree(), d.degree()),
        depth -> c.add(other),
        wiring,
        c,
        d);
  }

  /** The shuffle product c ш d: both get the same inputs, and their outputs are multiplied. */
  public static Interconnection product(Series c, Series d) {
    Wiring wiring = new Wiring();
    Series other = parallel(c, d, wiring, "product");
    return new Interconnection(
        Math.min(known(c) + order(d), known(d) + order(c)),
        c.degree() + d.degree(),
        depth -> factor(c, depth - order(d)).shuffle(factor(other, depth - order(c))),
        wiring,
        c,
        d);
  }

  /** The composition c∘d: D's outputs are C's inputs. The result has D's inputs. */
  public static Interconnection cascade(Series c, Series d) {
    Wiring wiring = new Wiring();
    return composition(
        c,
        Derived.from(wiring.outputsTo(Ports.inputs("C", c), d, Wiring.CASCADE), d),
        false,
        wiring);
  }

  /**
   * The loop y = F_c[v + F_d[y]], from v to y, whose series is c∘̃(−d∘c)⁻¹. The result has C's
   * inputs.
   */
  public static Interconnection feedback(Series c, Series d) {
    Wiring wiring = new Wiring();
    Series fed = d.inputs() == 0 ? d : wiring.inputsTo(Ports.outputs("C", c), d, Wiring.FORTH);
    Series inner = wiring.outputsTo(Ports.inputs("C", c), fed, Wiring.BACK);
    boolean open = delay(c) == ENDLESS || delay(inner) == ENDLESS;
    return new Interconnection(
        knownThrough(c, inner),
        open ? composedDegree(c, inner) : ENDLESS,
        collected(() -> Composition.feedback(c, inner), c, c),
        wiring,
        c,
        d.withZeroHold(false));
  }

  /**
   * The loop y = F_c[v + gain·y], in which output i is fed to input i. Unity negative feedback has
   * the gain −1. The series is (−gain·c)⁻¹ / gain, by the {@link #groupInverse}.
   */
  public static Interconnection feedback(Series c, Real gain) {
    if (c.inputs() != c.outputs()) {
      throw new InputException(
          "%s and %s. Feedback through a gain needs one output for each input."
              .formatted(Ports.inputs("C", c), Ports.outputs("it", c).count()));
    }
    Interconnection fedBack = groupInverse(c.scale(gain.negate()));
    return gain.isZero()
        ? new Interconnection(known(c), c.degree(), depth -> c, new Wiring(), c)
        : new Interconnection(
            fedBack.known,
            fedBack.degree,
            depth -> fedBack.terms.apply(depth).scale(Real.ONE.divide(gain)),
            new Wiring(),
            c);
  }

  /** The loop y = F_c[v − F_d[y]]. */
  public static Interconnection negativeFeedback(Series c, Series d) {
    return feedback(c, d.negate());
  }

  /** The modified composition c∘̃d, the series of F_c[v + F_d[v]]. */
  public static Interconnection modifiedComposition(Series c, Series d) {
    Wiring wiring = new Wiring();
    String rule = "The modified composition adds each output of D to one input of C and of D.";
    Ports inputs = Ports.inputs("C", c);
    Series fed = d.inputs() == 0 ? d : wiring.inputsTo(inputs, d, rule);
    return composition(c, Derived.from(wiring.outputsTo(inputs, fed, rule), d), true, wiring);
  }

  /**
   * The inverse in the feedback group: the e for which v ↦ v + F_e[v] undoes u ↦ u + F_c[u]. Output
   * i belongs to input i, whatever their names.
   */
  public static Interconnection groupInverse(Series c) {
    if (c.inputs() != c.outputs()) {
      throw new InputException(
          "%s and %s. The group inverse needs one output for each input."
              .formatted(Ports.inputs("the series", c), Ports.outputs("it", c).count()));
    }
    return new Interconnection(
        known(c),
        delay(c) == ENDLESS ? c.degree() : ENDLESS,
        collected(() -> Composition.groupInverse(c), c, c),
        new Wiring(),
        c);
  }

  /** The series of 1/F_c, output by output. No output may start at 0. */
  public static Interconnection shuffleInverse(Series c) {
    for (int i = 0; i < c.outputs(); i++) {
      if (c.coefficient(i, Word.EMPTY).isZero()) {
        throw new InputException(
            "%s starts at 0, so it has no reciprocal. The shuffle inverse needs a constant term."
                .formatted(c.outputNames().get(i)));
      }
    }
    return new Interconnection(
        known(c),
        c.degree() == 0 ? 0 : ENDLESS,
        collected(() -> Composition.shuffleInverse(c), c, c),
        new Wiring(),
        c);
  }

  /** The greatest depth to which the operands fix the result; empty if they fix all of it. */
  public OptionalInt depth() {
    return known == ENDLESS ? OptionalInt.empty() : OptionalInt.of(known);
  }

  /**
   * All of the result that the operands fix: to {@link #depth}, or a whole polynomial.
   *
   * @throws InputException if that has no end, as for a feedback loop of two polynomials
   */
  public Series series() {
    if (known == ENDLESS && degree == ENDLESS) {
      throw new InputException(
          "the result has words of every length, though it is made of polynomials. Give a depth.");
    }
    Limit.DEPTH.check(Math.min(known, degree), "the whole result", "Give a depth.");
    return series(Math.min(known, degree));
  }

  /**
   * The result to a depth. It is a whole polynomial if the operands prove that it has no longer
   * word.
   *
   * @throws InputException if the depth is beyond {@link #depth}, or the result too large
   */
  public Series series(int depth) {
    if (depth < 0) {
      throw new InputException("a depth cannot be " + depth + ". Use 0 or more.");
    }
    Limit.DEPTH.check(depth, "depth " + depth, "Use a lower depth.");
    if (depth > known) {
      throw new InputException(
          ("depth %s was asked for, but the series given fix the result only to depth %s. Use that"
                  + " or less, or deeper series.")
              .formatted(depth, known));
    }
    Series result = terms.apply(Math.min(depth, degree)).polynomial();
    return degree <= depth ? result : result.withDepth(depth);
  }

  /** Sentences for users on signals that were reordered, or paired in spite of their names. */
  public List<String> warnings() {
    return warnings;
  }

  /** D arranged to stand beside C. A system without inputs is a signal, and fits any inputs. */
  private static Series parallel(Series c, Series d, Wiring wiring, String name) {
    String rule = "A " + name + " needs the same number in both.";
    Series fed =
        c.inputs() == 0 || d.inputs() == 0 ? d : wiring.inputsTo(Ports.inputs("C", c), d, rule);
    return wiring.outputsTo(Ports.outputs("C", c), fed, rule);
  }

  /** A factor cut so that the product goes no further than is needed. */
  private static Series factor(Series c, int depth) {
    return c.withDepth(Math.max(0, Math.min(depth, known(c))));
  }

  private static Interconnection composition(Series c, Series d, boolean modified, Wiring wiring) {
    return new Interconnection(
        knownThrough(c, d),
        composedDegree(c, d),
        collected(() -> Composition.compose(c, LazySeries.of(d), modified), modified ? c : d, c),
        wiring,
        modified ? c : c.withZeroHold(false),
        d);
  }

  private static IntFunction<Series> collected(
      Supplier<List<LazySeries>> parts, Series inputs, Series outputs) {
    return depth ->
        LazySeries.collect(parts.get(), inputs.letters(), depth)
            .withInputNames(inputs.inputNames())
            .withOutputNames(outputs.outputNames());
  }

  private static int known(Series c) {
    return c.depth().orElse(ENDLESS);
  }

  /** An unknown word of d is lengthened by at least the shortest word of c with an input letter. */
  private static int knownThrough(Series c, Series d) {
    return Math.min(known(c), known(d) + delay(c));
  }

  /** The length of the shortest known word with an input letter. */
  private static int delay(Series c) {
    return c.support().stream()
        .filter(RelativeDegree::hasInput)
        .findFirst()
        .map(Word::length)
        .orElse(ENDLESS);
  }

  /** The least length that a word with a nonzero coefficient can have, known or not. */
  private static int order(Series c) {
    int order = Math.min(known(c) + 1, ENDLESS);
    for (int i = 0; i < c.outputs(); i++) {
      order = c.terms(i).isEmpty() ? order : Math.min(order, c.terms(i).firstKey().length());
    }
    return order;
  }

  /** Each letter xi of a word of c brings in a word of d_i. */
  private static int composedDegree(Series c, Series d) {
    List<Integer> brought = new ArrayList<>(List.of(0));
    for (int i = 0; i < d.outputs(); i++) {
      brought.add(d.output(i).degree());
    }
    int degree = 0;
    for (Word word : c.support()) {
      int added = Arrays.stream(Duval.letters(word)).map(brought::get).sum();
      degree = Math.max(degree, word.length() + added);
    }
    return degree;
  }
}
