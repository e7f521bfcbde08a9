/** Where a piece ends, and which piece comes next. Uses {@code piece} and {@code step}. */
@NullMarked
package org.fliess.simulation.internal.events;

import org.jspecify.annotations.NullMarked;
