/**
 * Judges a model about an {@link org.fliess.analysis.OperatingPoint}. Its {@link
 * org.fliess.analysis.FrequencyResponse} gives the Bode plot, the margins of a loop, and the
 * distortion of a larger sinusoid, either true or from the Volterra series.
 */
@NullMarked
package org.fliess.analysis;

import org.jspecify.annotations.NullMarked;
