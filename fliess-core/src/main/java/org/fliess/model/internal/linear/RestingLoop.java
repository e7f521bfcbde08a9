package org.fliess.model.internal.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.fliess.InputException;
import org.fliess.internal.Decimals;
import org.fliess.model.internal.system.Delay;
import org.fliess.model.internal.system.Equations;
import org.fliess.model.internal.system.Feature;
import org.fliess.model.internal.system.Update;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Span;
import org.fliess.model.internal.tape.Tape;

/**
 * A sampled or delayed model at an equilibrium, where every rate is zero and no update changes
 * anything, and its derivatives there.
 */
public final class RestingLoop {
  /**
   * An update near the equilibrium.
   *
   * @param first from the start
   * @param map the derivatives of the states after it, by the states and then the delayed values
   */
  @SuppressWarnings("ArrayRecordComponent") // never changed or compared
  record Tick(double period, double first, double[][] map, Span span) {}

  /** A state's value so long ago. */
  record Lag(int state, double time, Span span) {}

  public final double[] state;
  public final double[] output;
  public final List<String> warnings;

  /** The derivatives of the rates, by the states and then the delayed values. */
  final double[][] rates;

  final List<Tick> ticks = new ArrayList<>();
  final List<Lag> lags = new ArrayList<>();
  final Equations equations;

  private final SymbolicModel model;

  /** By delay, the leaf that is delayed. */
  private final int[] signals;

  public RestingLoop(Equations equations, double[] u) {
    equations.require(
        "no equilibrium can be judged: the state may always be on its way to the next jump. Use simulate.",
        Feature.TICKS,
        Feature.DELAYS,
        Feature.DIRECT_TERM);
    this.equations = equations;
    model = new SymbolicModel(equations, Feature.values());
    signals =
        model.copy(equations.tape, equations.delays().stream().mapToInt(Delay::signal).toArray());
    int n = model.rates.length;
    int[] flow = model.rates.clone();
    List<int[]> maps = equations.updates().stream().map(this::map).toList();
    List<int[]> changes = new ArrayList<>(List.of(atRest(flow)));
    for (int[] map : maps) {
      changes.add(
          atRest(
              IntStream.range(0, n).map(i -> model.apply(Op.SUBTRACT, map[i], leaf(i))).toArray()));
    }
    state = rest(changes, u);
    int[] times =
        atRest(
            model.copy(equations.tape, equations.delays().stream().mapToInt(Delay::lag).toArray()));
    int[] outputs = atRest(model.outputs);
    SymbolicModel.Point point = model.at(model.startTime, state, u);
    output = point.of(outputs);
    warnings =
        model.cautions(equations, point, changes.stream().flatMapToInt(Arrays::stream).toArray());
    rates = derivatives(flow, times, u);
    double[] constants = equations.tape.constants();
    for (int k = 0; k < maps.size(); k++) {
      Update update = equations.updates().get(k);
      double first =
          update.first() == Update.NONE ? 0 : constants[update.first()] - model.startTime;
      ticks.add(
          new Tick(
              constants[update.period()],
              first,
              derivatives(maps.get(k), times, u),
              update.span()));
    }
    for (int k = 0; k < signals.length; k++) {
      Span span = equations.delays().get(k).span();
      double time = point.values()[times[k]];
      if (!(time >= 0 && Double.isFinite(time))) {
        throw span.error(
            "at the equilibrium this delay is %s. Keep it from being negative."
                .formatted(Decimals.brief(time)));
      } else if (isOfState(k, time)) {
        lags.add(new Lag(model.tape.get(signals[k]).a(), time, span));
      }
    }
  }

  /** The states after an update, in terms of those before it. */
  private int[] map(Update update) {
    int[] states = IntStream.range(0, model.rates.length).map(this::leaf).toArray();
    for (Update.Assignment assignment : update.assignments()) {
      Tape.Rewriter now =
          (node, a, b, c) ->
              switch (node.op()) {
                case STATE -> states[node.a()];
                case PRE -> leaf(node.a());
                default -> model.folding.copy(node, a, b, c);
              };
      int root = assignment.value();
      states[assignment.state()] =
          equations.tape.rewrite(equations.tape.needed(List.of(root)), now)[root];
    }
    return states;
  }

  /** Finds where the sum of the changes is zero, and checks that each is. */
  private double[] rest(List<int[]> changes, double[] u) {
    int n = model.rates.length;
    int[] sums = new int[n];
    Arrays.setAll(
        sums,
        i ->
            changes.stream()
                .mapToInt(c -> c[i])
                .reduce(model.zero, (a, b) -> model.apply(Op.ADD, a, b)));
    return new Equilibrium(model, sums, u)
        .find()
        .filter(
            z -> changes.stream().allMatch(change -> new Equilibrium(model, change, u).holds(z)))
        .orElseThrow(
            () ->
                new InputException(
                    "no state was found at which the rates are zero and the updates change nothing. Try other inputs or another start; the motion may also be periodic."));
  }

  /** A delay of zero is the state itself, and that of a constant input changes nothing. */
  private double[][] derivatives(int[] roots, int[] times, double[] u) {
    int n = roots.length;
    int[][] byState = model.jacobian(Op.STATE, n, roots);
    int[][] byDelay = model.jacobian(Op.DELAYED, signals.length, roots);
    int[][] both = new int[n][];
    Arrays.setAll(
        both,
        i ->
            atRest(
                IntStream.concat(Arrays.stream(byState[i]), Arrays.stream(byDelay[i])).toArray()));
    SymbolicModel.Point point = model.at(model.startTime, state, u);
    double[][] rows = point.of(both);
    for (int i = 0; i < n; i++) {
      int columns = n;
      for (int k = 0; k < signals.length; k++) {
        if (isOfState(k, point.values()[times[k]])) {
          rows[i][columns++] = rows[i][n + k];
        } else if (model.tape.get(signals[k]).op() == Op.STATE) {
          rows[i][model.tape.get(signals[k]).a()] += rows[i][n + k];
        }
      }
      rows[i] = Arrays.copyOf(rows[i], columns);
      if (!Double.isFinite(Arrays.stream(rows[i]).sum())) {
        throw new InputException(
            "the change of %s has no finite derivative at the equilibrium. Choose another point."
                .formatted(equations.stateNames().get(i)));
      }
    }
    return rows;
  }

  private boolean isOfState(int delay, double time) {
    return time > 0 && model.tape.get(signals[delay]).op() == Op.STATE;
  }

  /** At rest, an earlier value is the present one. */
  private int[] atRest(int[] roots) {
    return model.with(Op.DELAYED, signals, roots);
  }

  private int leaf(int state) {
    return model.tape.leaf(Op.STATE, state, model.tape.get(model.zero).span());
  }
}
