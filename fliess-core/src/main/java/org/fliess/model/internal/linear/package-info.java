/** Derivatives of a model at a point, its equilibria, poles and zeros. */
@NullMarked
package org.fliess.model.internal.linear;

import org.jspecify.annotations.NullMarked;
