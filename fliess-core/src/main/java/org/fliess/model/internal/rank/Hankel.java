package org.fliess.model.internal.rank;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fliess.Limit;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.algebra.Word;
import org.fliess.lyndon.LyndonWord;
import org.fliess.lyndon.internal.Brackets;
import org.fliess.lyndon.internal.Duval;
import org.fliess.model.internal.rank.Arithmetic.Scalar;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.SingularValueDecomposition;

/**
 * The Hankel matrix of a series, with (c, v w) in the row of an output and v, and the column of w.
 * Its rank is the least order of a bilinear model with this series (Fliess, 1974). It has settled
 * in a block if one more length of rows, or of columns, could have raised it and does not. For one
 * thread.
 *
 * <p>Exact coefficients are taken modulo a prime. Floating-point ones give singular values, once
 * each output and the time are scaled so that the coefficients do not grow.
 */
public final class Hankel {
  /** What rounding can leave of a singular value that is zero, beside the greatest. */
  public static final double ROUNDING = 1e-11;

  /** A fall by this factor from one singular value to the next parts a system from its noise. */
  private static final double CLEAR_GAP = 100;

  /**
   * The blocks that are tried beside the squarest. A more oblong one has too few rows or columns.
   */
  private static final int MOST_SHAPES = 8;

  /** The memory of an entry and of its share in a decomposition, in doubles. */
  private static final int ENTRY_SIZE = 8;

  public record Row(int output, Word prefix) {}

  /** The rows and columns up to two lengths, without those that are all zero. */
  public record Block(List<Row> rows, List<Word> columns) {}

  public final Series series;

  /** The rank if it has settled, and otherwise a lower bound. */
  public final int rank;

  /** The block in which the rank has settled, or else the squarest that can be shifted. */
  public final Block block;

  public final boolean settled;

  /** By what each further letter is divided. */
  public final double growth;

  private final double[] outputSizes;
  private final boolean exact;
  private final Residues residues;
  private final Map<Real, Scalar> known = new HashMap<>();
  private final Map<List<Integer>, double[]> spectra = new HashMap<>();

  /** Floating-point coefficients are taken to be right but for rounding, unless {@code noisy}. */
  public Hankel(Series series, boolean noisy) {
    this.series = series;
    exact = series.isExact();
    residues = new Residues(series.hashCode());
    outputSizes = new double[series.outputs()];
    growth = scale();
    boolean whole = series.depth().isEmpty();
    int degree = series.degree();
    int sum = whole ? 2 * degree : series.depth().getAsInt() - 1;
    Block squarest = block(sum / 2, sum - sum / 2);
    double[] values = exact ? new double[0] : singularValues(squarest);
    double floor = values.length == 0 ? 0 : noisy ? gap(values) : ROUNDING * values[0];
    int most = rank(sum / 2, Math.max(0, sum - sum / 2), floor);
    Block found = whole ? squarest : null;
    for (int step = 0; step <= Math.min(sum, MOST_SHAPES) && found == null; step++) {
      int a = sum / 2 + (step % 2 == 0 ? -step / 2 : step / 2 + 1);
      int inner = rank(a, sum - a, floor);
      int outer = Math.max(rank(a + 1, sum - a, floor), rank(a, sum - a + 1, floor));
      most = Math.max(most, outer);
      found = inner == most && hadRoomToGrow(most, a, sum - a) ? block(a, sum - a) : null;
    }
    rank = most;
    settled = found != null;
    block = found != null ? found : squarest;
  }

  /** Floating-point coefficients count as noisy if their rank does not settle otherwise. */
  public static Hankel of(Series series) {
    Hankel strict = new Hankel(series, false);
    if (strict.exact || (strict.settled && series.fitErrors().length == 0)) {
      return strict;
    }
    Hankel loose = new Hankel(series, true);
    return loose.settled ? loose : strict;
  }

  /** Those of the scaled {@link #block}, from the greatest. */
  public double[] singularValues() {
    return singularValues(block);
  }

  /** A block with a word between each row's and each column's, in scaled doubles. */
  public RealMatrix scaled(Block part, Word middle) {
    RealMatrix matrix = MatrixUtils.createRealMatrix(part.rows.size(), part.columns.size());
    for (int i = 0; i < part.rows.size(); i++) {
      Row row = part.rows.get(i);
      for (int j = 0; j < part.columns.size(); j++) {
        Word end = middle.concatenate(part.columns.get(j));
        double size =
            outputSizes[row.output] * Math.pow(growth, row.prefix.length() + end.length());
        matrix.setEntry(i, j, entry(row, end).doubleValue() / size);
      }
    }
    return matrix;
  }

  public double outputSize(int output) {
    return outputSizes[output];
  }

  public Real entry(Row row, Word column) {
    return series.coefficient(row.output, row.prefix.concatenate(column));
  }

  /** The first rows and columns of an exact {@link #block} that make a square of its rank. */
  public Block basis() {
    Echelon span = new Echelon(residues, block.columns.size());
    List<Row> rows = new ArrayList<>();
    for (Row row : block.rows) {
      if (span.add(residues(row, block.columns))) {
        rows.add(row);
      }
    }
    return new Block(rows, span.pivots().stream().map(block.columns::get).toList());
  }

  /**
   * The rank with only the Lyndon words' brackets as columns, as far as the known terms of an exact
   * series show it. That is the least order of any analytic model (Fliess, 1983).
   */
  public int lieRank() {
    int depth = series.depth().orElse(series.degree());
    Brackets brackets = new Brackets();
    int most = 0;
    for (int b = series.depth().isPresent() ? 1 : depth; b <= depth; b++) {
      Block part = block(series.depth().isPresent() ? depth - b : depth, b);
      Set<Word> contents = part.columns.stream().map(Duval::content).collect(Collectors.toSet());
      Echelon span = new Echelon(residues, part.rows.size());
      for (LyndonWord word : LyndonWord.all(series.letters(), b)) {
        if (span.rank() < part.rows.size() && contents.contains(Duval.content(word.word()))) {
          Map<Word, Real> bracket = brackets.of(word.word());
          Scalar[] factors = bracket.values().stream().map(this::residue).toArray(Scalar[]::new);
          List<Word> words = List.copyOf(bracket.keySet());
          span.add(
              part.rows.stream()
                  .map(row -> residues.dot(factors, residues(row, words)))
                  .toArray(Scalar[]::new));
        }
      }
      most = Math.max(most, span.rank());
    }
    return most;
  }

  /** The rank of a square block of any numbers stays the same for want of rows and columns. */
  private boolean hadRoomToGrow(int found, int rowLength, int columnLength) {
    boolean ended = series.degree() < rowLength + columnLength;
    return ended
        || found < block(rowLength, columnLength + 1).rows.size()
        || found < block(rowLength + 1, columnLength).columns.size();
  }

  private Block block(int rowLength, int columnLength) {
    Set<Row> rows = new TreeSet<>(Comparator.comparing(Row::prefix).thenComparing(Row::output));
    Set<Word> columns = new TreeSet<>();
    for (int output = 0; output < series.outputs(); output++) {
      for (Word word : series.terms(output).keySet()) {
        int length = word.length();
        for (int cut = Math.max(0, length - columnLength);
            cut <= Math.min(length, rowLength);
            cut++) {
          rows.add(new Row(output, word.subword(0, cut)));
          columns.add(word.subword(cut, length));
        }
      }
    }
    Limit.VALUES.check(
        (double) ENTRY_SIZE * rows.size() * columns.size(),
        "the Hankel matrix",
        "Use a lower depth.");
    return new Block(List.copyOf(rows), List.copyOf(columns));
  }

  private int rank(int rowLength, int columnLength, double floor) {
    double[] values =
        spectra.computeIfAbsent(
            List.of(rowLength, columnLength), key -> spectrum(block(rowLength, columnLength)));
    return (int) DoubleStream.of(values).filter(value -> value > floor).count();
  }

  /** For an exact block, as many ones as its rank. */
  private double[] spectrum(Block part) {
    if (!exact) {
      return singularValues(part);
    }
    Echelon span = new Echelon(residues, part.columns.size());
    part.rows.forEach(row -> span.add(residues(row, part.columns)));
    return DoubleStream.generate(() -> 1).limit(span.rank()).toArray();
  }

  private double[] singularValues(Block part) {
    return part.rows.isEmpty()
        ? new double[0]
        : new SingularValueDecomposition(scaled(part, Word.EMPTY)).getSingularValues();
  }

  private Scalar[] residues(Row row, List<Word> columns) {
    return columns.stream().map(column -> residue(entry(row, column))).toArray(Scalar[]::new);
  }

  private Scalar residue(Real number) {
    return known.computeIfAbsent(number, residues::of);
  }

  /** The middle of the widest clear gap above the rounding; without one, the rounding. */
  private static double gap(double[] values) {
    double floor = ROUNDING * values[0];
    double widest = CLEAR_GAP;
    for (int i = 1; i < values.length && values[i] > ROUNDING * values[0]; i++) {
      if (values[i - 1] / values[i] >= widest) {
        widest = values[i - 1] / values[i];
        floor = Math.sqrt(values[i - 1] * values[i]);
      }
    }
    return floor;
  }

  /**
   * Gives the growth from the greatest coefficient of the shorter half of the lengths to that of
   * the longer half, which neither a zero nor noise in its place can mislead. Then sizes the
   * outputs.
   */
  private double scale() {
    double rate = 0;
    for (int output = 0; output < outputSizes.length; output++) {
      double[] sizes = new double[series.degree() + 1];
      series
          .terms(output)
          .forEach(
              (w, c) -> sizes[w.length()] = Math.max(sizes[w.length()], Math.abs(c.doubleValue())));
      int[] lengths = IntStream.range(0, sizes.length).filter(k -> sizes[k] > 0).toArray();
      int half = lengths.length / 2;
      // The least rate at which some short coefficient outweighs every long one.
      double least = half == 0 ? 0 : Double.POSITIVE_INFINITY;
      for (int j : Arrays.copyOf(lengths, half)) {
        least =
            Math.min(
                least,
                IntStream.of(lengths)
                    .skip(half)
                    .mapToDouble(k -> Math.pow(sizes[k] / sizes[j], 1.0 / (k - j)))
                    .max()
                    .orElseThrow());
      }
      rate = Math.max(rate, least);
    }
    double chosen = rate > 0 && Double.isFinite(rate) ? rate : 1;
    Arrays.setAll(
        outputSizes,
        output ->
            series.terms(output).entrySet().stream()
                .mapToDouble(
                    term ->
                        Math.abs(term.getValue().doubleValue())
                            / Math.pow(chosen, term.getKey().length()))
                .max()
                .orElse(1));
    return chosen;
  }
}
