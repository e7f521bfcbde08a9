package org.fliess.analysis.internal.structure;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.algebra.Word;
import org.fliess.algebra.internal.Multivariate;
import org.fliess.algebra.internal.Multivariate.Monomial;
import org.fliess.lyndon.LyndonSeries;
import org.fliess.model.internal.rank.SmoothModel;
import org.fliess.model.internal.system.Equations;
import org.fliess.model.internal.taylor.GeneratingSeries;

/**
 * The coefficients of a series as polynomials in {@link Atoms}.
 *
 * @param outputs the nonzero terms of each, by word or by the word of a Lyndon monomial
 */
public record SymbolicTerms(Atoms atoms, List<SortedMap<Word, Multivariate>> outputs) {
  /** With these params and initial values as symbols. */
  public static SymbolicTerms of(Equations model, int depth, List<String> names) {
    GeneratingSeries.checkDepth(depth);
    // The plain series refuses, with the line, a model that has none.
    var unused = GeneratingSeries.of(model, 0);
    SmoothModel smooth =
        new SmoothModel(
            model, names, "it has no symbolic series. Solve for the unknowns in the file.");
    LieDerivatives derivatives = new LieDerivatives(smooth, names);
    return new SymbolicTerms(derivatives.atoms, derivatives.coefficients(depth));
  }

  /** The change of basis is linear, so each product of atoms has a series of its own. */
  public SymbolicTerms inLyndonBasis(int letters) {
    List<SortedMap<Word, Multivariate>> changed = new ArrayList<>();
    for (SortedMap<Word, Multivariate> output : outputs) {
      Map<Monomial, Map<Word, Real>> parts = new HashMap<>();
      output.forEach(
          (word, formula) ->
              formula
                  .terms()
                  .forEach(
                      (m, value) ->
                          parts.computeIfAbsent(m, key -> new HashMap<>()).put(word, value)));
      SortedMap<Word, Multivariate> terms = new TreeMap<>();
      parts.forEach(
          (m, part) ->
              LyndonSeries.of(Series.of(letters, part))
                  .terms(0)
                  .forEach(
                      (word, value) ->
                          terms.computeIfAbsent(word, key -> new Multivariate()).add(value, m)));
      changed.add(terms);
    }
    return new SymbolicTerms(atoms, changed);
  }
}
