package org.fliess.model.internal.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.fliess.InputException;
import org.fliess.internal.Decimals;
import org.fliess.internal.numeric.SparseRow;
import org.fliess.model.internal.system.Delay;
import org.fliess.model.internal.system.Equations;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Span;
import org.fliess.model.internal.tape.Tape;

/**
 * The derivatives of a model's formulas at a point where it rests, as sparse rows. Their columns
 * are the states, then the inputs, and then the delayed values.
 */
public final class LinearPart {
  /** The value of a state or an input, by its column, so long ago. */
  public record Lag(int signal, double time, Span span) {}

  public final Equations equations;
  public final SymbolicModel model;
  public final double[] state;
  public final double[] input;
  public final double[] output;
  public final List<SparseRow> rates;
  public final List<SparseRow> outputs;
  public final List<Lag> lags = new ArrayList<>();

  /** Sentences for users on what the derivatives leave out. */
  public final List<String> warnings;

  /** By update, the rows of the states after it. */
  final List<List<SparseRow>> maps;

  public LinearPart(Equations equations, double[] state, double[] input) {
    this.equations = equations;
    this.state = state;
    this.input = input;
    model = SymbolicModel.resting(equations);
    List<int[]> after = equations.updates().stream().map(u -> model.map(equations, u)).toList();
    int[] times =
        model.copy(equations.tape, equations.delays().stream().mapToInt(Delay::lag).toArray());
    Slopes slopes = new Slopes(model, state, input);
    output = slopes.point.of(model.outputs);
    for (int k = 0; k < times.length; k++) {
      Span span = equations.delays().get(k).span();
      double time = slopes.point.values()[times[k]];
      if (!(time >= 0 && Double.isFinite(time))) {
        throw span.error(
            "at the equilibrium this delay is %s. Keep it from being negative."
                .formatted(Decimals.brief(time)));
      }
      lags.add(new Lag(model.column(model.tape.get(model.signals[k])), time, span));
    }
    List<String> states = equations.stateNames();
    rates = rows(slopes, model.rates, "%s'", states);
    outputs = rows(slopes, model.outputs, "%s", equations.outputNames());
    maps = after.stream().map(map -> rows(slopes, map, "the update of %s", states)).toList();
    IntStream roots = IntStream.concat(Arrays.stream(model.rates), Arrays.stream(model.outputs));
    warnings =
        model.cautions(
            equations,
            slopes.point,
            IntStream.concat(roots, after.stream().flatMapToInt(Arrays::stream)).toArray());
  }

  /** The column of the first delayed value. */
  public int firstLag() {
    return state.length + input.length;
  }

  /** Whether the derivatives are the same at every point. */
  public static boolean isAffine(Equations equations) {
    SymbolicModel model = SymbolicModel.resting(equations);
    List<int[]> roots = new ArrayList<>(List.of(model.rates, model.outputs));
    equations.updates().forEach(update -> roots.add(model.map(equations, update)));
    return equations.delays().stream().allMatch(d -> equations.tape.get(d.lag()).isConstant())
        && model
            .nonlinearTerm(
                List.of(Op.STATE, Op.INPUT, Op.DELAYED),
                roots.stream().flatMapToInt(Arrays::stream).toArray())
            .isEmpty();
  }

  private List<SparseRow> rows(Slopes slopes, int[] roots, String label, List<String> names) {
    List<SparseRow> rows = new ArrayList<>();
    for (int i = 0; i < roots.length; i++) {
      rows.add(slopes.of(roots[i], this::column));
      if (!rows.get(i).isFinite() || !Double.isFinite(slopes.point.values()[roots[i]])) {
        throw new InputException(
            "%s has no finite derivative at %s, so there is no linearisation. Choose another point."
                .formatted(
                    label.formatted(names.get(i)),
                    Arrays.equals(state, model.start()) ? "the initial state" : "the equilibrium"));
      }
    }
    return rows;
  }

  /** A delay of zero is the signal itself. */
  private int column(Tape.Node leaf) {
    boolean late = leaf.op() == Op.DELAYED && lags.get(leaf.a()).time > 0;
    return late ? firstLag() + leaf.a() : model.column(leaf);
  }
}
