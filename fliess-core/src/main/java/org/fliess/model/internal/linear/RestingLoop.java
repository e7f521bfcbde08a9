package org.fliess.model.internal.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fliess.Limit;
import org.fliess.internal.numeric.SparseRow;
import org.fliess.model.internal.system.Equations;
import org.fliess.model.internal.system.Update;
import org.fliess.model.internal.tape.Span;

/**
 * The linear part of a sampled or delayed model as dense rows, by the states and then their delayed
 * values. The inputs are either left out, or are further states that never change.
 */
public final class RestingLoop {
  /**
   * An update near the equilibrium.
   *
   * @param first from the start
   * @param map the derivatives of the states after it
   */
  @SuppressWarnings("ArrayRecordComponent") // never changed or compared
  record Tick(double period, double first, double[][] map, Span span) {}

  /** A state's value so long ago. */
  record Lag(int state, double time, Span span) {}

  final int states;
  final boolean hasInputs;
  final double[][] rates;
  final double[][] outputs;
  final List<Tick> ticks = new ArrayList<>();
  final List<Lag> lags = new ArrayList<>();
  final Equations equations;

  /** Where a period starts: at a tick of the first update that reads an input, if one does. */
  final double origin;

  /** By the column of the linear part, the one here, or −1. */
  private final int[] columns;

  public RestingLoop(LinearPart linear, boolean withInputs) {
    equations = linear.equations;
    hasInputs = withInputs;
    int own = linear.state.length;
    states = withInputs ? linear.firstLag() : own;
    Limit.VALUES.check((double) states * states, "the poles of this model", "Use fewer states.");
    columns = new int[linear.firstLag() + linear.lags.size()];
    Arrays.setAll(columns, j -> j < states ? j : -1);
    for (int k = 0; k < linear.lags.size(); k++) {
      LinearPart.Lag lag = linear.lags.get(k);
      if (lag.time() > 0 && lag.signal() < states) {
        columns[linear.firstLag() + k] = states + lags.size();
        lags.add(new Lag(lag.signal(), lag.time(), lag.span()));
      }
    }
    rates = dense(linear.rates, states);
    outputs = dense(linear.outputs, linear.outputs.size());
    double[] constants = equations.tape.constants();
    int reader = -1;
    for (int k = 0; k < linear.maps.size(); k++) {
      Update update = equations.updates().get(k);
      double first =
          update.first() == Update.NONE ? 0 : constants[update.first()] - linear.model.startTime;
      double[][] map = dense(linear.maps.get(k), states);
      for (int j = own; j < states; j++) {
        int input = j;
        reader = reader < 0 && Arrays.stream(map).anyMatch(row -> row[input] != 0) ? k : reader;
        map[j][j] = 1;
      }
      ticks.add(new Tick(constants[update.period()], first, map, update.span()));
    }
    origin = ticks.isEmpty() ? 0 : ticks.get(Math.max(0, reader)).first();
  }

  boolean isHeld(int state) {
    return state >= equations.rates().size() || equations.isHeld(state);
  }

  /** Rows beyond those given are zero. */
  private double[][] dense(List<SparseRow> rows, int count) {
    double[][] dense = new double[count][states + lags.size()];
    for (int i = 0; i < rows.size(); i++) {
      dense[i] = rows.get(i).moved(j -> columns[j]).dense(states + lags.size());
    }
    return dense;
  }
}
