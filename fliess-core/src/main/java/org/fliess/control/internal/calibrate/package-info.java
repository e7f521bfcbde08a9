/**
 * Fits a model's params and initial values to recordings, by the error of simulation; {@link
 * ValueFit} is the way in. It may use {@code simulation} and the room {@code identify}.
 */
@NullMarked
package org.fliess.control.internal.calibrate;

import org.jspecify.annotations.NullMarked;
