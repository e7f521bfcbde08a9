package org.fliess.control.internal.polynomial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.fliess.control.internal.polynomial.Stretch.Drive;

/**
 * Runs a polynomial model by the classical Runge-Kutta method, with the exact derivatives of that
 * run if they are asked for. For one thread.
 *
 * <p>The derivatives of a state are one array, with a column for each initial value, some spare
 * ones, and one for each term asked for. So the inner loops run over columns, and vectorise.
 */
final class RungeKutta {
  private static final double[] NODES = {0, 0.5, 0.5, 1};
  private static final double[] WEIGHTS = {1 / 6.0, 1 / 3.0, 1 / 3.0, 1 / 6.0};

  /** A gap in a recording is crossed in at most this many steps. */
  private static final int MOST_STEPS = 100_000;

  private final int states;
  private final int inputs;
  private final int width;
  private final int firstTerm;

  /** Whether the Jacobian is constant. */
  private final boolean linear;

  private final Sensor[] sensors;

  /** For each sensor, the derivatives of its last reading. */
  private final double[][] sensorSlopes;

  /**
   * Monomial 0 is 1, the variables follow, and each other one is an earlier one times a variable.
   */
  private final Map<List<Integer>, Integer> monomials = new HashMap<>();

  private final List<int[]> products = new ArrayList<>();
  private final int[] left;
  private final int[] right;
  private final double[] values;

  /** The rates and outputs, and their derivatives by the states, as sums of monomials. */
  private final Sums rates;

  private final Sums outputs;
  private final Sums jacobian;

  /** For each row, the states that it depends on. */
  private final int[][] uses;

  /** For each row, the columns of its terms, and their monomials. */
  private final int[][] columns;

  private final int[][] forcing;

  final double[] state;
  private final double[] start;
  private final double[] slope;
  private final double[] partials;
  private final double[][] tangent;
  private final double[][] tangentSum;
  private final double[][] tangentStage;
  private final double[][] tangentSlope;

  /** Sums of coefficient times monomial, each added to a place of a result. */
  private final class Sums {
    private int[] places = new int[16];
    private int[] factors = new int[16];
    private double[] coefficients = new double[16];
    private int size;

    void add(int place, List<Integer> monomial, double coefficient) {
      if (size == places.length) {
        places = Arrays.copyOf(places, 2 * size);
        factors = Arrays.copyOf(factors, 2 * size);
        coefficients = Arrays.copyOf(coefficients, 2 * size);
      }
      places[size] = place;
      factors[size] = index(monomial);
      coefficients[size++] = coefficient;
    }

    void evaluate(double[] result) {
      Arrays.fill(result, 0);
      for (int j = 0; j < size; j++) {
        result[places[j]] += coefficients[j] * values[factors[j]];
      }
    }
  }

  /** An integrator without derivatives. */
  RungeKutta(PolynomialModel model) {
    this(model, 0, List.of());
  }

  /** The columns are the initial values, spare ones, the sensors' levels, and then the terms. */
  RungeKutta(PolynomialModel model, int firstTerm, List<Term> wanted) {
    states = model.states();
    inputs = model.inputs();
    this.firstTerm = firstTerm;
    width = firstTerm + wanted.size();
    sensors = model.sensors().toArray(Sensor[]::new);
    sensorSlopes = new double[sensors.length][3];
    monomials.put(List.of(), 0);
    for (int v = 0; v < states + inputs; v++) {
      monomials.put(List.of(v), 1 + v);
    }
    rates = new Sums();
    outputs = new Sums();
    jacobian = new Sums();
    int rows = states + model.outputs();
    boolean[][] used = new boolean[rows][states];
    for (Map.Entry<Term, Double> entry : model.all().entrySet()) {
      int row = entry.getKey().row();
      List<Integer> factors = entry.getKey().factors();
      (row < states ? rates : outputs)
          .add(row < states ? row : row - states, factors, entry.getValue());
      for (int f = 0; f < factors.size() && factors.get(f) < states; f++) {
        List<Integer> others = new ArrayList<>(factors);
        int variable = others.remove(f);
        jacobian.add(row * states + variable, others, entry.getValue());
        used[row][variable] = true;
      }
    }
    uses = new int[rows][];
    columns = new int[rows][];
    forcing = new int[rows][];
    for (int r = 0; r < rows; r++) {
      int row = r;
      uses[r] = IntStream.range(0, states).filter(v -> used[row][v]).toArray();
      int[] own =
          IntStream.range(0, wanted.size()).filter(j -> wanted.get(j).row() == row).toArray();
      columns[r] = Arrays.stream(own).map(j -> firstTerm + j).toArray();
      forcing[r] = Arrays.stream(own).map(j -> index(wanted.get(j).factors())).toArray();
    }
    left = products.stream().mapToInt(product -> product[0]).toArray();
    right = products.stream().mapToInt(product -> product[1]).toArray();
    values = new double[monomials.size()];
    values[0] = 1;
    state = new double[states];
    start = new double[states];
    slope = new double[states];
    partials = new double[rows * states];
    linear = model.terms().stream().noneMatch(term -> term.degree() > 1);
    jacobian.evaluate(partials);
    tangent = new double[states][width];
    tangentSum = new double[states][width];
    tangentStage = new double[states][width];
    tangentSlope = new double[states][width];
  }

  private int index(List<Integer> monomial) {
    Integer known = monomials.get(monomial);
    if (known != null) {
      return known;
    }
    int last = monomial.size() - 1;
    int lower = index(monomial.subList(0, last));
    products.add(new int[] {lower, 1 + monomial.get(last)});
    monomials.put(List.copyOf(monomial), monomials.size());
    return monomials.size() - 1;
  }

  void restart(double[] initial) {
    System.arraycopy(initial, 0, state, 0, states);
    for (int i = 0; firstTerm > 0 && i < states; i++) {
      Arrays.fill(tangent[i], 0);
      tangent[i][i] = 1;
    }
  }

  /** Crosses the interval that ends at a sample, in so many steps for each unit of time. */
  void advance(Drive[] drives, int sample, double interval, double density) {
    int steps = (int) Math.min(MOST_STEPS, Math.ceil(interval * density));
    double h = interval / steps;
    for (int s = 0; s < steps; s++) {
      for (int i = 0; i < states; i++) {
        start[i] = state[i];
        values[1 + i] = state[i];
      }
      for (int stage = 0; stage < 4; stage++) {
        double position = (s + NODES[stage]) / steps - 0.5;
        for (int i = 0; i < inputs; i++) {
          values[1 + states + i] = drives[i].mean()[sample] + position * drives[i].rise()[sample];
        }
        multiply();
        rates.evaluate(slope);
        double weight = h * WEIGHTS[stage];
        double ahead = stage < 3 ? h * NODES[stage + 1] : 0;
        if (width > 0) {
          tangentStage(stage, weight, ahead);
        }
        for (int i = 0; i < states; i++) {
          state[i] += weight * slope[i];
          values[1 + i] = start[i] + ahead * slope[i];
        }
      }
    }
  }

  private void tangentStage(int stage, double weight, double ahead) {
    if (!linear) {
      jacobian.evaluate(partials);
    }
    for (int i = 0; i < states; i++) {
      differentiate(i, stage == 0 ? tangent : tangentStage, tangentSlope[i]);
    }
    for (int i = 0; i < states; i++) {
      double[] from = tangent[i];
      double[] change = tangentSlope[i];
      double[] sum = tangentSum[i];
      if (stage == 3) {
        addScaled(from, sum, weight, change);
        continue;
      }
      double[] before = stage == 0 ? from : sum;
      double[] next = tangentStage[i];
      for (int j = 0; j < change.length; j++) {
        sum[j] = before[j] + weight * change[j];
        next[j] = from[j] + ahead * change[j];
      }
    }
  }

  private static void addScaled(double[] result, double[] a, double factor, double[] b) {
    for (int j = 0; j < result.length; j++) {
      result[j] = a[j] + factor * b[j];
    }
  }

  /** The derivatives of one row, given those of the states. */
  private void differentiate(int row, double[][] of, double[] result) {
    int[] used = uses[row];
    int at = row * states;
    int done = Math.min(3, used.length);
    if (done == 0) {
      Arrays.fill(result, 0);
    } else {
      int second = used[Math.min(1, done - 1)];
      int third = used[done - 1];
      combine(
          result,
          partials[at + used[0]],
          of[used[0]],
          done > 1 ? partials[at + second] : 0,
          of[second],
          done > 2 ? partials[at + third] : 0,
          of[third]);
    }
    for (; done < used.length; done++) {
      addScaled(result, result, partials[at + used[done]], of[used[done]]);
    }
    int[] places = columns[row];
    int[] factors = forcing[row];
    for (int j = 0; j < places.length; j++) {
      result[places[j]] += values[factors[j]];
    }
  }

  private static void combine(
      double[] result, double p, double[] a, double q, double[] b, double r, double[] c) {
    for (int j = 0; j < result.length; j++) {
      result[j] = p * a[j] + q * b[j] + r * c[j];
    }
  }

  private void multiply() {
    int first = 1 + states + inputs;
    for (int j = 0; j < left.length; j++) {
      values[first + j] = values[left[j]] * values[right[j]];
    }
  }

  /** The outputs at the sample just reached. */
  void observe(Drive[] drives, int sample, double[] result) {
    System.arraycopy(state, 0, values, 1, states);
    for (int i = 0; i < inputs; i++) {
      values[1 + states + i] = drives[i].last()[sample];
    }
    multiply();
    outputs.evaluate(result);
    for (int s = 0; s < sensors.length; s++) {
      result[sensors[s].output()] = sensors[s].read(result[sensors[s].output()], sensorSlopes[s]);
    }
  }

  /** The derivatives of an output that has just been observed. */
  void derivatives(int output, double[] result) {
    if (output == 0 && !linear) {
      jacobian.evaluate(partials);
    }
    differentiate(states + output, tangent, result);
    for (int s = 0; s < sensors.length; s++) {
      if (sensors[s].output() == output) {
        for (int j = 0; j < result.length; j++) {
          result[j] *= sensorSlopes[s][0];
        }
        System.arraycopy(sensorSlopes[s], 1, result, firstTerm - 2 * (sensors.length - s), 2);
      }
    }
  }

  /** The rate of a state where it was just observed, with its derivatives if there are columns. */
  double rate(int row, double[] derivatives) {
    if (width > 0) {
      jacobian.evaluate(partials);
      differentiate(row, tangent, derivatives);
    }
    rates.evaluate(slope);
    return slope[row];
  }

  /** About the largest magnitude of an eigenvalue of the Jacobian where it was just observed. */
  double fastestRate() {
    jacobian.evaluate(partials);
    double[] power = Arrays.copyOf(partials, states * states);
    double logarithm = 0;
    for (int exponent = 1; ; exponent *= 2) {
      double norm = 0;
      for (double entry : power) {
        norm = Math.max(norm, Math.abs(entry));
      }
      logarithm += Math.log(norm) / exponent;
      if (exponent == 64 || !(norm > 0)) {
        return Math.exp(logarithm);
      }
      double[] square = new double[power.length];
      for (int i = 0; i < states; i++) {
        for (int l = 0; l < states; l++) {
          double factor = power[i * states + l] / norm / norm;
          for (int j = 0; j < states; j++) {
            square[i * states + j] += factor * power[l * states + j];
          }
        }
      }
      power = square;
    }
  }
}
