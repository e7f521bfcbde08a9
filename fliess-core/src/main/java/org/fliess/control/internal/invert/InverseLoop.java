package org.fliess.control.internal.invert;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fliess.InputException;
import org.fliess.algebra.Real;
import org.fliess.internal.Cancellation;
import org.fliess.internal.Decimals;
import org.fliess.model.Formula;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;
import org.fliess.model.internal.linear.SymbolicModel;
import org.fliess.model.internal.linear.Zeros;
import org.fliess.model.internal.syntax.ModelBuilder;
import org.fliess.model.internal.system.Equations;
import org.fliess.model.internal.tape.LinearSolution;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Span;
import org.hipparchus.complex.Complex;

/**
 * A model under the state feedback u = B⁻¹(r^(r) − a), which makes its outputs follow their
 * targets. It is a model without inputs, whose outputs are u and then y.
 *
 * <p>One more state integrates 1/det(B)². That has a pole wherever B is singular, so a run stops
 * there even if u stays finite or the pole lies between two samples.
 */
final class InverseLoop {
  final Model model;
  final Course course;

  private final SymbolicModel plant;
  private final OutputDerivatives derivatives;
  private final int[] rates;

  /** det(B)², over its value at the start. */
  private final int volume;

  InverseLoop(Model original, List<Formula> targets, double until) {
    Equations equations = Models.MODEL.open(original);
    plant = new SymbolicModel(equations);
    derivatives = new OutputDerivatives(plant, original.outputNames());
    int m = plant.inputs;
    double[][] start = at(plant.startTime, plant.start()).of(derivatives.decoupling);
    if (isSingular(start)) {
      throw new InputException(
          ("the system cannot be inverted: its decoupling matrix is singular at t = %s, so the"
                  + " inputs cannot move the outputs independently there. Choose other outputs or"
                  + " another initial state, or use track.")
              .formatted(Decimals.brief(plant.startTime)));
    }
    int[] shortfall = new int[m];
    int[] held = {};
    int[] wanted = {};
    int[] wantedRates = {};
    for (int i = 0; i < m; i++) {
      int[] chain = derivatives.chains[i];
      var target =
          new TargetDerivatives(
              plant, targets.get(i), original.outputNames().get(i), chain.length - 1);
      target.check(chain, until);
      held = joined(held, Arrays.copyOf(chain, chain.length - 1));
      wanted = joined(wanted, Arrays.copyOf(target.chain, chain.length - 1));
      wantedRates = joined(wantedRates, Arrays.copyOfRange(target.chain, 1, chain.length));
      shortfall[i] = plant.apply(Op.SUBTRACT, target.highest, derivatives.drift[i]);
    }
    course = new Course(plant, held, wanted, wantedRates);
    int[] units = new int[m];
    Arrays.setAll(units, j -> number(unit(Arrays.stream(start).mapToDouble(row -> row[j]))));
    Span place = plant.tape.get(derivatives.decoupling[0][0]).span();
    var solution =
        new LinearSolution(plant.folding, derivatives.decoupling, shortfall, units, place);
    int[] u = solution.x;
    double[] first = at(plant.startTime, plant.start()).of(solution.squares);
    volume =
        IntStream.range(0, m)
            .map(i -> plant.apply(Op.DIVIDE, solution.squares[i], number(first[i])))
            .reduce(plant.one, (a, b) -> plant.apply(Op.MULTIPLY, a, b));
    rates = plant.withInputs(u, plant.rates);
    ModelBuilder loop = new ModelBuilder(equations.source);
    loop.startAt(equations.startTime);
    List<String> states = new ArrayList<>(original.stateNames());
    states.add("singularity");
    int[] initial = joined(plant.initial, number(until - plant.startTime));
    int[] all = joined(rates, plant.apply(Op.DIVIDE, plant.one, volume));
    int[] outputs = joined(u, plant.withInputs(u, plant.outputs));
    new TapeStatements(plant.tape, states, List.of()).addTo(loop, initial, all, outputs);
    model = Models.MODEL.wrap(Equations.of(loop));
  }

  /** The number of states that following the targets leaves free. */
  int freeStates() {
    return rates.length - course.held.length;
  }

  /**
   * The poles of the zero dynamics, linearised at each of some points; none where it has no value.
   */
  List<List<Complex>> zeros(double[] times, double[][] states) {
    int[] rows = joined(rates, course.held);
    int[][] jacobian = plant.jacobian(Op.STATE, rates.length, rows);
    List<List<Complex>> zeros = new ArrayList<>();
    for (int k = 0; k < times.length; k++) {
      Cancellation.check();
      double[][] system = at(times[k], states[k]).of(jacobian);
      boolean finite =
          Arrays.stream(system).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite);
      zeros.add(finite ? Zeros.restricted(system, rates.length) : List.of());
    }
    return zeros;
  }

  /** Whether B is about singular at a point, or a moment later. */
  boolean isSingularNear(double time, double[] z, double moment) {
    SymbolicModel.Point now = at(time, z);
    double[] later = now.of(rates);
    Arrays.setAll(later, i -> z[i] + moment * later[i]);
    return now.values()[volume] < 1e-4
        || isSingular(at(time + moment, later).of(derivatives.decoupling));
  }

  private static boolean isSingular(double[][] matrix) {
    List<List<Real>> rows = new ArrayList<>();
    for (double[] row : matrix) {
      if (!Arrays.stream(row).allMatch(Double::isFinite)) {
        return false;
      }
      rows.add(Arrays.stream(row).mapToObj(Real::inexact).toList());
    }
    return new GaussJordan(rows, 1e-9).rank() < matrix.length;
  }

  /** A power of two near the largest entry of a column. */
  private static double unit(DoubleStream column) {
    double largest = column.map(Math::abs).max().orElseThrow();
    return Double.isFinite(largest) ? Math.scalb(1.0, Math.getExponent(largest)) : 1;
  }

  private int number(double value) {
    Real finite = Double.isFinite(value) && value != 1 ? Real.inexact(value) : Real.ONE;
    return plant.tape.number(finite, plant.tape.get(plant.one).span());
  }

  private SymbolicModel.Point at(double time, double[] z) {
    return plant.at(time, z, new double[plant.inputs]);
  }

  private static int[] joined(int[] first, int... more) {
    return IntStream.concat(Arrays.stream(first), Arrays.stream(more)).toArray();
  }
}
