package org.fliess.model.internal.taylor;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.algebra.Word;
import org.fliess.model.internal.system.AffineForm;
import org.fliess.model.internal.system.Equations;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Tape;

/**
 * The series of the functions that tell when a model switches. A model's series is that of the
 * smooth piece at its start, and shows no sign of another. These go with it, so that it can be
 * judged without the model. A square root counts too, since its series runs on through zero.
 */
public final class SwitchSeries {
  private SwitchSeries() {}

  /** Whether the model has any such function. */
  public static boolean exist(Equations model) {
    return terms(model.tape, model.tape.needed(model.roots())).length > 0;
  }

  /** Polynomials of up to this degree, none of which is negative while the first piece holds. */
  public static List<Map<Word, Real>> of(Equations model, int depth) {
    AffineForm form = new AffineForm(model);
    Tape tape = form.tape;
    int[] roots = IntStream.concat(IntStream.of(form.outputs), form.components()).toArray();
    int[] terms = terms(tape, tape.needed(roots));
    int[] observed =
        IntStream.of(terms)
            .flatMap(
                i ->
                    IntStream.of(
                        tape.get(i).op() == Op.SQRT ? i : tape.get(i).a(), tape.get(i).b()))
            .toArray();
    Germ germ = Binding.of(tape, form.initial, form.fields, observed, model.startTime);
    int fitting = new SeriesSize(germ, depth).fittingDepth();
    List<Map<Word, Real>> arguments =
        GeneratingSeries.terms(germ, fitting, new SeriesSize(germ, fitting).prefersShuffles());
    List<Map<Word, Real>> switches = new ArrayList<>();
    for (int k = 0; k < terms.length; k++) {
      Series a = Series.of(germ.letters(), arguments.get(2 * k));
      Series b = Series.of(germ.letters(), arguments.get(2 * k + 1));
      for (Series function : functions(tape.get(terms[k]).op(), a, b)) {
        if (function.degree() > 0) {
          switches.add((sign(function) < 0 ? function.negate() : function).terms(0));
        }
      }
    }
    return switches;
  }

  private static int[] terms(Tape tape, boolean[] needed) {
    return IntStream.range(0, needed.length)
        .filter(i -> needed[i] && !tape.get(i).isConstant())
        .filter(i -> tape.get(i).op().switches() || tape.get(i).op() == Op.SQRT)
        .toArray();
  }

  /** What changes its sign when an operation on these arguments switches. */
  private static List<Series> functions(Op op, Series a, Series b) {
    return switch (op) {
      case MIN, MAX -> List.of(a.subtract(b));
      case FLOOR, CEIL -> betweenMultiples(a, Series.of(a.letters(), Map.of(Word.EMPTY, Real.ONE)));
      case MOD -> betweenMultiples(a, b);
      // The angle jumps where a changes its sign with b negative.
      case ATAN2 -> List.of(sign(b) > 0 ? b : a);
      default -> List.of(a);
    };
  }

  /** The distances of a from the multiples of b on either side. */
  private static List<Series> betweenMultiples(Series a, Series b) {
    double ratio = a.coefficient(Word.EMPTY).divide(b.coefficient(Word.EMPTY)).doubleValue();
    Series rest = a.subtract(b.scale(Real.of((long) Math.floor(ratio))));
    return List.of(rest, rest.subtract(b));
  }

  /** The sign at the start, which is not on a switch. */
  private static int sign(Series function) {
    return function.coefficient(Word.EMPTY).signum();
  }
}
