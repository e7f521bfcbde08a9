/**
 * Words and formal power series in noncommuting letters x0 &lt; x1 &lt; … &lt; xm.
 *
 * <p>A {@link org.fliess.algebra.Series} c stands for the system y = Σ (c, w) E_w[u], where E of
 * the empty word is 1, E_{xi w} = ∫ ui E_w and u0 = 1: the first letter is the outermost integral.
 * Adding series adds outputs, and the shuffle product multiplies them.
 */
@NullMarked
package org.fliess.algebra;

import org.jspecify.annotations.NullMarked;
