package org.fliess.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.algebra.Word;
import org.fliess.lyndon.LyndonSeries;
import org.fliess.model.Model;
import org.junit.jupiter.api.Test;

class SymbolicSeriesTest {
  private static final Model MODEL =
      Model.parse(
          """
      input u; param k = 2, n = 1.5, c = 2*k; state x = 0.5, v = 3*k
      x' = v/(1 + x^2) + t*u
      v' = u*cos(x + pi/3)/k - c*sqrt(v) - x^n + (1 + x)^0.3
      output y = x*exp(v/7)""");

  private static double value(String formula) {
    return Model.parse("param k = 0.7, n = 2.2, x = 0.9; param it = " + formula + "; output y = it")
        .parameters()
        .getOrDefault("it", Double.NaN);
  }

  @Test
  void withOtherNumbersPutInTheyAreThatModelsCoefficients() {
    SymbolicSeries symbolic = SymbolicSeries.of(MODEL, 3, List.of("k", "n", "x"));
    Series wanted = MODEL.with("k", "0.7").with("n", "2.2").with("x", "0.9").series(3);
    Map<SymbolicSeries, SortedMap<Word, Real>> bases =
        Map.of(symbolic, wanted.terms(0), symbolic.toLyndon(), LyndonSeries.of(wanted).terms(0));
    bases.forEach(
        (series, terms) -> {
          SortedMap<Word, String> formulas = series.terms(0);
          assertThat(formulas.keySet()).isEqualTo(terms.keySet());
          terms.forEach(
              (word, c) ->
                  assertThat(value(formulas.get(word))).isCloseTo(c.doubleValue(), within(1e-10)));
        });
  }

  @Test
  void formulasAreExpandedAndExact() {
    Model swing =
        Model.parse(
            "input u; param g = 1, l = 2; state a = 1, w = 0; a' = w; w' = u/l^2 - g/l*sin(a); output a");
    SymbolicSeries series = SymbolicSeries.of(swing, 4, List.of("g", "l"));
    assertThat(series.terms(0))
        .containsEntry(Word.parse("x0^3 x1"), "-g*cos(1)/l^3")
        .containsEntry(Word.EMPTY, "1");
    assertThat(series.latexTerms(0))
        .containsEntry(Word.parse("x0 x1"), "\\frac{1}{\\mathit{l}^{2}}");
    assertThatThrownBy(() -> SymbolicSeries.of(swing, 2, List.of("m")))
        .hasMessageContaining("no param or state");
  }
}
