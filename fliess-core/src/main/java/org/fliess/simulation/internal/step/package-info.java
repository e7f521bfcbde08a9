/** What a run shows of its state, its inputs and rows, and explicit steps. Uses {@code piece}. */
@NullMarked
package org.fliess.simulation.internal.step;

import org.jspecify.annotations.NullMarked;
