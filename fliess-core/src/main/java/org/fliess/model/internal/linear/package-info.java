/** Derivatives of a model at a point, its equilibria and its zeros. */
@NullMarked
package org.fliess.model.internal.linear;

import org.jspecify.annotations.NullMarked;
