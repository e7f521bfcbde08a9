/** A run's outputs between its rows, and the figures of a step response. May use {@code run}. */
@NullMarked
package org.fliess.simulation.internal.figures;

import org.jspecify.annotations.NullMarked;
