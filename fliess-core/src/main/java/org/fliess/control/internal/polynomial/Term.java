package org.fliess.control.internal.polynomial;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A monomial in one equation. Rows count the states' rates and then the outputs. Factors count the
 * states and then the inputs, in ascending order, with a repeat for each power.
 */
public record Term(int row, List<Integer> factors) {
  public static Term of(int row, Integer... factors) {
    return new Term(row, List.of(factors));
  }

  public int degree() {
    return factors.size();
  }

  public boolean hasState(int states) {
    return degree() > 0 && factors.get(0) < states;
  }

  /**
   * Whether a model with this term has no series: an input in an output, or a product of inputs.
   */
  public boolean needsLag(int states) {
    return factors.stream().filter(v -> v >= states).count() > (row < states ? 1 : 0);
  }

  /** This term once a state is taken out of the numbering; empty if it goes with that state. */
  Optional<Term> without(int state) {
    if (row == state || factors.contains(state)) {
      return Optional.empty();
    }
    List<Integer> shifted = factors.stream().map(v -> v < state ? v : v - 1).toList();
    return Optional.of(new Term(row < state ? row : row - 1, shifted));
  }

  /** This term once a new state is put into the numbering. */
  Term after(int state) {
    return new Term(
        row < state ? row : row + 1, factors.stream().map(v -> v < state ? v : v + 1).toList());
  }

  /** All the products of up to {@code degree} of the variables, by degree, from the constant on. */
  public static List<List<Integer>> monomials(int variables, int degree, int most) {
    List<List<Integer>> all = new ArrayList<>();
    all.add(List.of());
    for (int i = 0; i < all.size() && all.get(i).size() < degree && all.size() < most; i++) {
      List<Integer> lower = all.get(i);
      for (int v = lower.isEmpty() ? 0 : lower.get(lower.size() - 1); v < variables; v++) {
        List<Integer> higher = new ArrayList<>(lower);
        higher.add(v);
        all.add(List.copyOf(higher));
      }
    }
    return all;
  }
}
