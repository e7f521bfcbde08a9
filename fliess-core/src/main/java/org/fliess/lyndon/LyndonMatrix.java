package org.fliess.lyndon;

import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.fliess.InputException;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.algebra.Transduction;
import org.fliess.algebra.Word;
import org.fliess.lyndon.internal.Columns;

/**
 * The Lyndon transformation matrix T_k, which is L on the words of length k, or its inverse. Exact
 * and immutable.
 *
 * <p>A column of T_k belongs to a word and a row to a monomial; in the inverse it is the other way
 * round. Monomials are named by their words, and both come in dictionary order, which makes the
 * matrix upper triangular. Only the blocks of equal letter counts are stored.
 */
public final class LyndonMatrix {
  private final int letters;
  private final int degree;
  private final boolean inverse;
  private final Columns columns;

  private LyndonMatrix(int letters, int degree, boolean inverse) {
    LyndonWord.checkSizes(letters, degree);
    this.letters = letters;
    this.degree = degree;
    this.inverse = inverse;
    columns = new Columns(letters, degree, inverse);
  }

  /** T_k over so many letters. */
  public static LyndonMatrix of(int letters, int degree) {
    return new LyndonMatrix(letters, degree, false);
  }

  /** The inverse of T_k, whose columns are shuffle products of Lyndon words. */
  public static LyndonMatrix inverseOf(int letters, int degree) {
    return new LyndonMatrix(letters, degree, true);
  }

  /**
   * L as a transduction, T = diag(T_0, …, T_degree), with monomials named by their words. Its
   * {@link Transduction#dagger} is the Lyndon word transduction of the paper.
   */
  public static Transduction transduction(int letters, int degree) {
    Columns columns = of(letters, degree).columns;
    return Transduction.of(
        letters,
        degree,
        word -> {
          TreeMap<Word, Real> image = new TreeMap<>();
          columns.column(word, image::put);
          return Series.of(letters, image);
        });
  }

  /**
   * The ordered Bell number a(k) = Σ C(k, i) a(k − i) over i ≥ 1. It bounds the norm of the inverse
   * of T_k for every alphabet, more tightly than {@link #upperBound}.
   */
  public static Real orderedBell(int degree) {
    LyndonWord.checkSizes(1, degree);
    Real[] bell = new Real[degree + 1];
    for (int k = 0; k <= degree; k++) {
      bell[k] = k == 0 ? Real.ONE : Real.ZERO;
      Real binomial = Real.ONE;
      for (int i = 1; i <= k; i++) {
        binomial = binomial.multiply(Real.of(k - i + 1L, i));
        bell[k] = bell[k].add(binomial.multiply(bell[k - i]));
      }
    }
    return bell[degree];
  }

  /** The words that name the rows, and also the columns, in order. */
  public List<Word> basis() {
    return Word.all(letters, degree);
  }

  /** The nonzero entries of a row, by column. */
  public SortedMap<Word, Real> row(Word row) {
    TreeMap<Word, Real> entries = new TreeMap<>();
    columns.row(checked(row), entries::put);
    return Collections.unmodifiableSortedMap(entries);
  }

  /** The nonzero entries of a column, by row. */
  public SortedMap<Word, Real> column(Word column) {
    TreeMap<Word, Real> entries = new TreeMap<>();
    columns.column(checked(column), entries::put);
    return Collections.unmodifiableSortedMap(entries);
  }

  /** The ∞-norm: the greatest sum of the sizes of a row's entries. */
  public Real norm() {
    return columns.greatestRowSum(true);
  }

  /** The greatest size of a row's sum. For the inverse, with no negative entry, it is the norm. */
  public Real seminorm() {
    return columns.greatestRowSum(false);
  }

  /** A lower bound on the seminorm: 1/k!, and k! for the inverse. */
  public Real lowerBound() {
    Real factorial = Real.ONE;
    for (int i = 2; i <= degree; i++) {
      factorial = factorial.multiply(Real.of(i));
    }
    return inverse ? factorial : Real.ONE.divide(factorial);
  }

  /**
   * An upper bound on the seminorm: q^k / k! over q letters, since row sums are multinomial
   * coefficients over k!; and k! / (ln 2)^k for the inverse.
   */
  public Real upperBound() {
    return lowerBound()
        .multiply((inverse ? Real.inexact(1 / Math.log(2)) : Real.of(letters)).pow(degree));
  }

  /**
   * The paper's {@link #upperBound}. For T_k it is 2^k / (k! √(π/2)), which holds for k ≥ 1 and two
   * letters only; for the inverse it is right as printed.
   */
  public Real printedUpperBound() {
    return inverse
        ? upperBound()
        : lowerBound()
            .multiply(Real.of(2).pow(degree))
            .divide(Real.inexact(Math.sqrt(Math.PI / 2)));
  }

  private Word checked(Word word) {
    if (word.length() != degree || word.alphabetSize() > letters) {
      throw new InputException(
          "%s names no row or column. Use a word of length %s over x0 to x%s."
              .formatted(word, degree, letters - 1));
    }
    return word;
  }
}
