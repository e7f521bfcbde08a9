package org.fliess.analysis;

import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.fliess.InputException;
import org.fliess.algebra.Word;
import org.fliess.analysis.internal.structure.SymbolicTerms;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;

/**
 * A model's generating series, with each coefficient as an expanded formula in some of its params
 * and initial values. The other numbers stay exact, as in {@code sin(1)}. Immutable.
 */
public final class SymbolicSeries {
  private final Model model;
  private final SymbolicTerms terms;
  private final boolean lyndon;

  private SymbolicSeries(Model model, SymbolicTerms terms, boolean lyndon) {
    this.model = model;
    this.terms = terms;
    this.lyndon = lyndon;
  }

  /**
   * The series over words, to a depth. A state's name stands for its initial value. A switch is
   * taken on the piece that the model's own values give: see {@link Model#warnings}.
   *
   * @throws InputException if the model has no {@link Model#series}, or nonlinear implicit
   *     equations
   */
  public static SymbolicSeries of(Model model, int depth, List<String> names) {
    return new SymbolicSeries(
        model, SymbolicTerms.of(Models.MODEL.open(model), depth, names), false);
  }

  /** The same series over Lyndon monomials, each keyed by its word as in a {@code LyndonSeries}. */
  public SymbolicSeries toLyndon() {
    return lyndon ? this : new SymbolicSeries(model, terms.inLyndonBasis(model.inputs() + 1), true);
  }

  /** The nonzero coefficients of an output, counted from 0, in the notation of a model file. */
  public SortedMap<Word, String> terms(int output) {
    return written(output, false);
  }

  /** The same in LaTeX, without dollar signs. */
  public SortedMap<Word, String> latexTerms(int output) {
    return written(output, true);
  }

  private SortedMap<Word, String> written(int output, boolean latex) {
    if (output < 0 || output >= model.outputs()) {
      throw new InputException(
          "there is no output %s. There are %s, counted from 0."
              .formatted(output, model.outputs()));
    }
    SortedMap<Word, String> written = new TreeMap<>();
    terms
        .outputs()
        .get(output)
        .forEach((word, formula) -> written.put(word, terms.atoms().text(formula, latex)));
    return written;
  }
}
