package org.fliess.analysis.internal.structure;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fliess.algebra.Real;
import org.fliess.algebra.Word;
import org.fliess.control.internal.invert.GaussJordan;
import org.fliess.internal.Lazy;
import org.fliess.model.internal.rank.Hankel;
import org.fliess.model.internal.rank.Hankel.Block;
import org.fliess.model.internal.rank.Hankel.Row;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.SingularValueDecomposition;

/**
 * z' = (A0 + Σ ui Ai) z and y = C z, whose coefficient of x_i1 … x_ik is C A_i1 … A_ik z(0).
 *
 * @param rates the rows of each letter's matrix
 * @param outputs the rows of C
 */
public record Bilinear(List<Real> initial, List<List<List<Real>>> rates, List<List<Real>> outputs) {
  /** A state is the output of a row's left shift, so every other shift is a combination of them. */
  public static Bilinear exact(Hankel hankel) {
    Block basis = hankel.basis();
    List<List<Real>> transposed =
        basis.columns().stream()
            .map(w -> basis.rows().stream().map(row -> hankel.entry(row, w)).toList())
            .toList();
    Lazy<GaussJordan> solver = new Lazy<>(() -> new GaussJordan(transposed, 0));
    Function<Row, List<Real>> combination =
        row ->
            transposed.isEmpty()
                ? List.of()
                : List.of(
                    solver
                        .get()
                        .solve(
                            basis.columns().stream()
                                .map(w -> hankel.entry(row, w))
                                .toArray(Real[]::new)));
    List<List<List<Real>>> rates = new ArrayList<>();
    for (int letter = 0; letter < hankel.series.letters(); letter++) {
      Word x = Word.of(letter);
      rates.add(
          basis.rows().stream()
              .map(row -> combination.apply(new Row(row.output(), row.prefix().concatenate(x))))
              .toList());
    }
    return new Bilinear(
        basis.rows().stream().map(row -> hankel.entry(row, Word.EMPTY)).toList(),
        rates,
        outputRows(hankel).stream().map(combination).toList());
  }

  /** Ho and Kalman's balanced model, from the greatest singular values. The order is 1 or more. */
  public static Bilinear balanced(Hankel hankel, int order) {
    Block block = hankel.block;
    SingularValueDecomposition svd =
        new SingularValueDecomposition(hankel.scaled(block, Word.EMPTY));
    RealMatrix roots =
        MatrixUtils.createRealDiagonalMatrix(
            DoubleStream.of(svd.getSingularValues())
                .limit(order)
                .map(value -> 1 / Math.sqrt(value))
                .toArray());
    RealMatrix left =
        roots.multiply(svd.getUT().getSubMatrix(0, order - 1, 0, block.rows().size() - 1));
    RealMatrix right =
        svd.getV().getSubMatrix(0, block.columns().size() - 1, 0, order - 1).multiply(roots);
    List<List<List<Real>>> rates = new ArrayList<>();
    for (int letter = 0; letter < hankel.series.letters(); letter++) {
      rates.add(
          rows(
              left.multiply(hankel.scaled(block, Word.of(letter))).multiply(right),
              i -> hankel.growth));
    }
    RealMatrix first = hankel.scaled(new Block(block.rows(), List.of(Word.EMPTY)), Word.EMPTY);
    RealMatrix top = hankel.scaled(new Block(outputRows(hankel), block.columns()), Word.EMPTY);
    return new Bilinear(
        rows(left.multiply(first).transpose(), i -> 1).get(0),
        rates,
        rows(top.multiply(right), hankel::outputSize));
  }

  private static List<Row> outputRows(Hankel hankel) {
    return IntStream.range(0, hankel.series.outputs())
        .mapToObj(i -> new Row(i, Word.EMPTY))
        .toList();
  }

  private static List<List<Real>> rows(RealMatrix matrix, IntToDoubleFunction factor) {
    return IntStream.range(0, matrix.getRowDimension())
        .mapToObj(
            i ->
                DoubleStream.of(matrix.getRow(i))
                    .mapToObj(entry -> Real.inexact(entry * factor.applyAsDouble(i)))
                    .toList())
        .toList();
  }
}
