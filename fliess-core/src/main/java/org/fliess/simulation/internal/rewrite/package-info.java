/**
 * Rewrites a model's formulas, before a run, into equal ones that have a value wherever the model
 * has a meaning. Uses only the tape.
 */
@NullMarked
package org.fliess.simulation.internal.rewrite;

import org.jspecify.annotations.NullMarked;
