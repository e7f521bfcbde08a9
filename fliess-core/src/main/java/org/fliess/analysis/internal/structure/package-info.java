/** Accessibility by Lie brackets, bilinear realizations, and coefficients as formulas. */
@NullMarked
package org.fliess.analysis.internal.structure;

import org.jspecify.annotations.NullMarked;
