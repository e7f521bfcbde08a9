package org.fliess.model.internal;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.fliess.algebra.Real;
import org.fliess.algebra.Word;

/** What stands behind a {@link org.fliess.model.Formula}. Immutable. */
public final class CompiledFormula {
  private final Tape tape = new Tape();
  private final int root;
  private final TimeFunction function;
  private final int[] switches;

  /** Reads a formula in t. */
  public CompiledFormula(String text) {
    root = ExpressionParser.parse("formula", text).compile(tape, Map.of(), List.of());
    function = new TimeFunction(tape, tape.constants(), root);
    switches =
        IntStream.range(0, tape.size())
            .filter(i -> tape.get(i).op().switches() && !tape.get(i).isConstant())
            .toArray();
  }

  /** The value at a time. */
  public double at(double t) {
    return function.at(t);
  }

  /** The jumps and kinks strictly between two times. */
  public double[] breakpoints(double from, double until) {
    return Breakpoints.find(tape, switches, from, until);
  }

  /** The value and the derivatives at a time: the series of a model whose only state is t. */
  public List<Real> derivatives(Real time, int order) {
    GeneratingSeries.checkDepth(order);
    Germ germ = GermBuilder.of(tape, new int[0], new int[1][0], new int[] {root}, time);
    new SeriesSize(germ, order).check("the series of this formula");
    Map<Word, Real> terms = GeneratingSeries.terms(germ, order, true).get(0);
    return IntStream.rangeClosed(0, order)
        .mapToObj(k -> terms.getOrDefault(Word.of(new int[k]), Real.ZERO))
        .toList();
  }
}
