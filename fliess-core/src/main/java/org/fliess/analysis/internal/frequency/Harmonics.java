package org.fliess.analysis.internal.frequency;

import java.util.Collections;
import java.util.List;
import org.hipparchus.complex.Complex;

/**
 * A periodic output: mean + Σ |c_k| sin(k w t + arg c_k).
 *
 * @param sines c_1 to c_5
 * @param distortion the root of the sum of |c_k|² over every k from 2
 */
record Harmonics(double mean, List<Complex> sines, double distortion) {
  static final Harmonics NONE =
      new Harmonics(Double.NaN, Collections.nCopies(Rows.HARMONICS, Complex.NaN), Double.NaN);

  /** A bound on the change of any one figure. */
  double distance(Harmonics other) {
    double distance = Math.abs(mean - other.mean) + Math.abs(distortion - other.distortion);
    for (int k = 0; k < sines.size(); k++) {
      distance += sines.get(k).subtract(other.sines.get(k)).norm();
    }
    return distance;
  }

  double size() {
    return sines.get(0).norm() + distortion;
  }
}
