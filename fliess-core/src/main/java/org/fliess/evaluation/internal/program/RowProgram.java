package org.fliess.evaluation.internal.program;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Arithmetic on whole rows. Each operation has small arrays of its own, because C2 runs out of
 * registers in loops that step through one flat program.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
public final class RowProgram {
  /** One step of a program. */
  public sealed interface Operation {
    default List<Total> totals() {
      return List.of();
    }
  }

  /** A constant, plus factors times rows, plus the products of pairs of rows. */
  public record Total(int target, double constant, double[] factors, int[] rows, int[] pairs)
      implements Operation {
    @Override
    public List<Total> totals() {
      return List.of(this);
    }
  }

  /** Two totals of the same rows and without products, so that one load serves both. */
  public record Twins(Total first, Total second) implements Operation {
    @Override
    public List<Total> totals() {
      return List.of(first, second);
    }
  }

  /** For each three rows in turn, sets the first to the product of the others. */
  public record Products(int[] triples) implements Operation {}

  /** Replaces rows by their absolute values. */
  public record Absolute(int first, int count) implements Operation {}

  /**
   * The adjoint of a running sum, which has a slot in the state. At each step it gives the sum of
   * "after" from that step on and of "before" from the next step on.
   */
  public record BackwardSum(int target, int before, int after, int slot) implements Operation {}

  public final Operation[] operations;

  public RowProgram(List<? extends Operation> operations) {
    this.operations = operations.toArray(Operation[]::new);
  }

  /** The rows that a program of sums without products reads. */
  public Set<Integer> rowsRead() {
    Set<Integer> read = new HashSet<>();
    totals().forEach(total -> Arrays.stream(total.rows).forEach(read::add));
    return read;
  }

  long multiplyAdds() {
    return totals().mapToLong(total -> total.rows.length + total.pairs.length / 2).sum();
  }

  private Stream<Total> totals() {
    return Arrays.stream(operations).flatMap(operation -> operation.totals().stream());
  }

  /** A sum and its row. */
  record Assignment(int target, Sum sum) {}

  /** A number times a row. */
  record Scaled(double factor, int row) {}

  /** A row times a row. */
  record Product(int left, int right) {}

  /** The right-hand side of a {@link Total}, while it is put together. */
  public static final class Sum {
    double constant;
    final List<Scaled> scaled = new ArrayList<>();
    final List<Product> products = new ArrayList<>();

    public Sum plus(double factor, int row) {
      scaled.add(new Scaled(factor, row));
      return this;
    }

    public Sum plusProduct(int left, int right) {
      products.add(new Product(left, right));
      return this;
    }

    private Total total(int target) {
      double[] factors = new double[scaled.size()];
      int[] rows = new int[scaled.size()];
      for (int i = 0; i < rows.length; i++) {
        factors[i] = scaled.get(i).factor();
        rows[i] = scaled.get(i).row();
      }
      int[] pairs = new int[2 * products.size()];
      for (int i = 0; i < products.size(); i++) {
        pairs[2 * i] = products.get(i).left();
        pairs[2 * i + 1] = products.get(i).right();
      }
      return new Total(target, constant, factors, rows, pairs);
    }

    /** The same sum with a term for each of these rows, and no products. */
    private Sum over(Set<Integer> rows) {
      Map<Integer, Double> factors = new HashMap<>();
      scaled.forEach(term -> factors.merge(term.row(), term.factor(), Double::sum));
      Sum padded = new Sum();
      padded.constant = constant;
      rows.forEach(row -> padded.plus(factors.getOrDefault(row, 0.0), row));
      return padded;
    }
  }

  /** Collects operations in the order in which they run. */
  public static final class Builder {
    /** What a term costs in a sum of its own, against one in twins. */
    private static final double TWIN_GAIN = 1.2;

    /** The sums of about its length among which a sum looks for its twin. */
    private static final int CANDIDATES = 8;

    private final List<Operation> operations = new ArrayList<>();

    void add(Operation operation) {
      operations.add(operation);
    }

    public void sum(int target, Sum sum) {
      add(sum.total(target));
    }

    /**
     * Adds sums with a row each, which only their products read. The linear parts that have much
     * the same rows come first, as twins.
     */
    void sums(List<Assignment> sums) {
      List<Assignment> waiting = new ArrayList<>(sums);
      waiting.sort(Comparator.comparingInt(one -> one.sum.scaled.size()));
      Set<Integer> begun = new HashSet<>();
      while (waiting.size() > 1) {
        Assignment first = waiting.remove(waiting.size() - 1);
        for (int i = waiting.size() - 1; i >= Math.max(0, waiting.size() - CANDIDATES); i--) {
          if (twins(first, waiting.get(i))) {
            begun.add(first.target);
            begun.add(waiting.remove(i).target);
            break;
          }
        }
      }
      for (Assignment one : sums) {
        if (!begun.contains(one.target)) {
          sum(one.target, one.sum);
        } else if (!one.sum.products.isEmpty()) {
          Sum rest = new Sum().plus(1, one.target);
          rest.products.addAll(one.sum.products);
          sum(one.target, rest);
        }
      }
    }

    /** Adds two linear parts if they share enough rows to repay the zeros for the others. */
    private boolean twins(Assignment a, Assignment b) {
      Set<Integer> rows = new TreeSet<>();
      a.sum.scaled.forEach(term -> rows.add(term.row()));
      b.sum.scaled.forEach(term -> rows.add(term.row()));
      boolean pays = 2 * rows.size() < TWIN_GAIN * (a.sum.scaled.size() + b.sum.scaled.size());
      if (pays) {
        add(new Twins(a.sum.over(rows).total(a.target), b.sum.over(rows).total(b.target)));
      }
      return pays;
    }

    public RowProgram build() {
      return new RowProgram(operations);
    }
  }
}
