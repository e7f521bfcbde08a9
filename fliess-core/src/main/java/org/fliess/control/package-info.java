/**
 * Design with series: connect systems, and find the input that gives a wanted output.
 *
 * <p>An {@link org.fliess.control.Interconnection} is the sum, product, cascade or feedback loop of
 * two systems. It is again a system with a series, right to a depth that it knows:
 *
 * <pre>{@code
 * Series loop = Interconnection.negativeFeedback(plant, controller).series(9);
 * }</pre>
 *
 * <p>The {@link org.fliess.control.RelativeDegree} says how often an output must be differentiated
 * before an input appears in it. Where there is one, {@link org.fliess.control.Inversion} solves
 * for the input's derivatives one after another. A signal is a series in x0 alone, Σ u⁽ᵏ⁾(0) x0^k,
 * so the answer is a series too. The target 0 gives the input that the output does not show: the
 * zero-dynamics attack.
 *
 * <p>Identification fits a series to measured inputs and outputs where there is no model, and the
 * reachable outputs bound what a system can do when its inputs stay within limits.
 */
@NullMarked
package org.fliess.control;

import org.jspecify.annotations.NullMarked;
