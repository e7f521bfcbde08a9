package org.fliess.control.internal.polynomial;

import static org.fliess.internal.numeric.PivotedQr.dot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fliess.control.internal.polynomial.Stretch.Drive;

/**
 * The normal equations of a run's errors in the model's shared unknowns. The initial states are
 * eliminated: each follows those unknowns so as to stay the best for its stretch. From the
 * equations come, to first order and with no further run, the error held out and the worth of each
 * term.
 */
public final class NormalEquations {
  /** The blocks of consecutive samples that are held out in turn. One more holds what is not. */
  static final int BLOCKS = 10;

  /** The damping that stands in for none, since some unknowns only change the coordinates. */
  private static final double RIDGE = 1e-10;

  /** The same for an initial state, which the outputs may barely show. */
  private static final double INITIAL_RIDGE = 1e-6;

  private static final double DELAY_STEP = 1e-3;

  public final TrialRun run;
  public final DataSet data;

  /** The lower triangle of [J e]ᵀ [J e], for e = measured − simulated. */
  final double[][] normal;

  /** The squared length of each unknown's column, before the elimination. */
  final double[] diagonal;

  /** How far better initial states alone would lower the cost. */
  final double initialGain;

  /** By stretch and column of [J e], the change of the initial state that best matches it. */
  private final double[][][] matches;

  /** The sums over the samples of one stretch in one block, by column, with the error last. */
  @SuppressWarnings("ArrayRecordComponent") // never changed or compared
  private record Part(int stretch, int block, double[][] sums) {}

  private final List<Part> parts = new ArrayList<>();

  /** For each candidate term, its products with the unknowns, with the error, and with itself. */
  private final double[][] candidates;

  public NormalEquations(TrialRun run, DataSet data) {
    this(run, data, List.of());
  }

  /** Also finds what some terms that the model lacks would do. */
  public NormalEquations(TrialRun run, DataSet data, List<Term> others) {
    this.run = run;
    this.data = data;
    PolynomialModel model = run.model();
    int states = model.states();
    int shared = model.shared();
    normal = triangle(shared + 1);
    diagonal = new double[shared];
    matches = new double[data.stretches.size()][shared + 1][];
    candidates = new double[others.size()][shared + 2];

    // The columns: initial state, dead times, sensors, terms, error, candidates. No row has the
    // error's term.
    List<Term> wanted = new ArrayList<>(model.terms());
    wanted.add(Term.of(-1));
    wanted.addAll(others);
    int errorColumn = states + shared;
    RungeKutta integrator = new RungeKutta(model, states + model.firstTerm(), wanted);
    Gram gram = new Gram(errorColumn + 1, errorColumn + 1 + others.size());
    Drive[][] drives = data.drives(model.delays());
    TrialRun[] later = delayed(model, data);
    double[] y = new double[data.outputs];
    double rest = data.restWeight(model);
    long seen = 0;
    int block = 0;
    double gain = 0;
    data.progress.accept(data.counted);
    for (int s = 0; s < drives.length; s++) {
      Stretch stretch = data.stretches.get(s);
      double[] times = stretch.times();
      double[][] whole = new double[errorColumn + 2][errorColumn + 1 + others.size()];
      integrator.restart(model.initial()[s]);
      integrator.observe(drives[s], 0, y);
      if (rest > 0) {
        for (int i = 0; i < states; i++) {
          double[] row = gram.next();
          row[errorColumn] = -integrator.rate(i, row);
          Arrays.setAll(row, j -> rest * row[j]);
        }
        collect(gram, s, BLOCKS, whole);
      }
      Noise.Filter[] filters = data.filters(whole[0].length);
      for (int k = 0; k < times.length; k++) {
        if (k > 0) {
          integrator.advance(drives[s], k, times[k] - times[k - 1], run.density());
        }
        if (k < stretch.skipped()) {
          continue;
        }
        if (seen++ * BLOCKS >= (block + 1L) * data.counted) {
          collect(gram, s, block++, whole);
        }
        integrator.observe(drives[s], k, y);
        for (int i = 0; i < y.length; i++) {
          double[] row = gram.next();
          integrator.derivatives(i, row);
          row[errorColumn] = stretch.outputs()[i][k] - y[i];
          for (int d = 0; d < later.length; d++) {
            boolean usable = !later[d].failed() && later[d].density() == run.density();
            row[states + d] =
                usable ? (later[d].outputs()[s][k * y.length + i] - y[i]) / DELAY_STEP : 0;
          }
          if (filters.length > 0) {
            filters[i].whiten(row);
          }
        }
      }
      collect(gram, s, block, whole);
      gain += eliminate(s, whole);
    }
    initialGain = gain > 0 ? gain : 0;
  }

  private static TrialRun[] delayed(PolynomialModel model, DataSet data) {
    TrialRun[] runs = new TrialRun[model.delays().length];
    for (int d = 0; d < runs.length; d++) {
      double[] delays = model.delays().clone();
      delays[d] += DELAY_STEP;
      runs[d] = TrialRun.of(model.withDelays(delays), data);
    }
    return runs;
  }

  static double[][] triangle(int size) {
    double[][] rows = new double[size][];
    Arrays.setAll(rows, i -> new double[i + 1]);
    return rows;
  }

  /** Keeps the sums of a part, and adds them to those of its stretch, whose last row is squares. */
  private void collect(Gram gram, int stretch, int block, double[][] whole) {
    double[][] sums = gram.products();
    for (int i = 0; i <= sums.length; i++) {
      double[] row = i < sums.length ? sums[i] : gram.squares();
      for (int j = 0; j < row.length; j++) {
        whole[i][j] += row[j];
      }
    }
    double[][] kept = new double[sums.length][];
    Arrays.setAll(kept, i -> Arrays.copyOf(sums[i], i + 1));
    parts.add(new Part(stretch, block, kept));
    gram.clear();
  }

  /** Adds a stretch's sums, less what its initial state explains, and returns that of the error. */
  private double eliminate(int stretch, double[][] sums) {
    int n = run.model().states();
    int error = diagonal.length;
    RidgeFactor own = RidgeFactor.of(sums, n, INITIAL_RIDGE);
    double[][] match = matches[stretch];
    for (int i = 0; i <= error; i++) {
      match[i] = own.solve(sums[n + i]);
      for (int j = 0; j <= i; j++) {
        normal[i][j] += sums[n + i][n + j] - dot(match[i], sums[n + j], 0);
      }
    }
    Arrays.setAll(diagonal, j -> diagonal[j] + sums[n + j][n + j]);
    for (int c = 0; c < candidates.length; c++) {
      int column = n + error + 1 + c;
      double[] withStates = new double[n];
      Arrays.setAll(withStates, i -> sums[i][column]);
      for (int j = 0; j <= error; j++) {
        candidates[c][j] += sums[n + j][column] - dot(match[j], withStates, 0);
      }
      candidates[c][error + 1] +=
          sums[n + error + 1][column] - dot(own.solve(withStates), withStates, 0);
    }
    return dot(match[error], sums[n + error], 0);
  }

  /** Jᵀe, followed by eᵀe. */
  double[] gradient() {
    return normal[diagonal.length];
  }

  /** The model after a step in the shared unknowns, and a share of the initial states' own step. */
  PolynomialModel moved(double[] step, double share) {
    PolynomialModel model = run.model();
    double[][] initial = new double[matches.length][];
    for (int s = 0; s < initial.length; s++) {
      initial[s] = model.initial()[s].clone();
      for (int j = 0; j <= diagonal.length; j++) {
        double weight = j < diagonal.length ? -step[j] : share;
        for (int i = 0; i < model.states(); i++) {
          initial[s][i] += weight * matches[s][j][i];
        }
      }
    }
    return model.moved(step).withInitial(initial);
  }

  /** Each block's share of {@link #normal}. The initial states are not held out. */
  public double[][][] blocks() {
    int n = run.model().states();
    int size = normal.length;
    double[][][] blocks = new double[BLOCKS + 1][][];
    Arrays.setAll(blocks, b -> triangle(size));
    for (Part part : parts) {
      double[][] match = matches[part.stretch].clone();
      match[size - 1] = new double[n];
      double[][] sums = part.sums;
      for (int i = 0; i < size; i++) {
        double[] left = Arrays.copyOf(sums[n + i], n);
        for (int a = 0; a < n; a++) {
          for (int b = 0; b < n; b++) {
            left[a] -= match[i][b] * sums[Math.max(a, b)][Math.min(a, b)];
          }
        }
        for (int j = 0; j <= i; j++) {
          blocks[part.block][i][j] +=
              sums[n + i][n + j] - dot(match[i], sums[n + j], 0) - dot(left, match[j], 0);
        }
      }
    }
    return blocks;
  }

  /** The cost at its least, to first order. */
  public double leastCost() {
    double[] explained = new RidgeFactor(normal, diagonal, RIDGE).forward(gradient());
    return Math.max(0, run.cost() - initialGain - dot(explained, explained, 0));
  }

  /** How far each candidate term would lower the cost, if all the unknowns were fitted again. */
  public double[] gains() {
    int size = diagonal.length;
    RidgeFactor factor = new RidgeFactor(normal, diagonal, RIDGE);
    double[] gains = new double[candidates.length];
    for (int c = 0; c < gains.length; c++) {
      double[] known = factor.solve(candidates[c]);
      double square = candidates[c][size + 1];
      double novel = square - dot(known, candidates[c], 0);
      double along = candidates[c][size] - dot(known, gradient(), 0);
      gains[c] = square > 0 && novel > 1e-7 * square ? along * along / novel : 0;
    }
    return gains;
  }

  /** A term that could be left out: how far the cost would rise, and the model without it. */
  public record Removal(double loss, PolynomialModel model) {}

  /** For each term, the step that brings its coefficient to 0 at the least cost. */
  public List<Removal> removals() {
    PolynomialModel model = run.model();
    RidgeFactor factor = new RidgeFactor(normal, diagonal, RIDGE);
    double[] best = factor.solve(gradient());
    List<Removal> removals = new ArrayList<>();
    for (int j = 0; j < model.terms().size(); j++) {
      int place = model.firstTerm() + j;
      double[] unit = new double[diagonal.length];
      unit[place] = 1;
      double[] step = factor.solve(unit);
      double value = model.coefficients()[j];
      double scale = step[place] > 0 ? -value / step[place] : 0;
      double loss = step[place] > 0 ? Math.pow(value + best[place], 2) / step[place] : 0;
      Arrays.setAll(step, i -> scale * step[i]);
      removals.add(new Removal(loss, moved(step, 0).without(model.terms().get(j))));
    }
    return removals;
  }
}
