/**
 * State equations and formulas, from text to series.
 *
 * <p>A {@link org.fliess.model.Model} is a system z' = g0(z) + Σ gi(z) ui, y = h(z) with an initial
 * state. Its generating series has the coefficients (c, x_i1 … x_ik) = L_gik … L_gi1 h (z(0)),
 * where L_g is the Lie derivative along g. They are computed from Taylor polynomials at z(0), so no
 * formula ever grows, and they are exact fractions whenever the values at z(0) are.
 *
 * <pre>{@code
 * Model lag = Model.parse("input u; state z = 0; z' = -z/2 + u; output y = z");
 * Series c = lag.series(3);   // x1 - 1/2 x0 x1 + 1/4 x0^2 x1 + O(4)
 * }</pre>
 *
 * <p>A {@link org.fliess.model.Formula} is a function of the time in the same notation, for inputs
 * and targets.
 */
@NullMarked
package org.fliess.model;

import org.jspecify.annotations.NullMarked;
