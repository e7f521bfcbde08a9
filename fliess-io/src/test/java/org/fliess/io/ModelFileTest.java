package org.fliess.io;

import static org.assertj.core.api.Assertions.assertThat;

import org.fliess.algebra.Series;
import org.fliess.model.Model;
import org.junit.jupiter.api.Test;

class ModelFileTest {
  @Test
  void theSampleOfVersion1KeepsItsMeaning() {
    Model model = ModelFile.read(Fixtures.path("model-version-1.model"));
    assertThat(model.inputNames()).containsExactly("u1", "u2");
    assertThat(model.outputNames()).containsExactly("y", "θ");
    // The Lie derivatives of z along g0 = -z/2, g1 = 1 and g2 = -sqrt(z) at 4, and 1 - exp(-t).
    Series expected =
        Series.parse(
            "4 - 2 x0 + x1 - 2 x2 + x0 x0 - 1/2 x0 x1 + x0 x2 + 1/2 x2 x0 - 1/4 x2 x1 + 1/2 x2 x2;"
                + " x0 - x0 x0");
    for (int output = 0; output < 2; output++) {
      assertThat(model.series(2).terms(output)).isEqualTo(expected.terms(output));
    }
  }
}
