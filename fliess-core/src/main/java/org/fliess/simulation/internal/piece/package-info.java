/** A model joined with its inputs, and its smooth pieces: one for each choice of sides. */
@NullMarked
package org.fliess.simulation.internal.piece;

import org.jspecify.annotations.NullMarked;
