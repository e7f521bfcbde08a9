/**
 * Finds sparse polynomial state equations from recordings: a linear start, the choice of order,
 * dead times, sensors and terms, and the model file. {@link EquationSearch} is the way in. It may
 * use the rooms {@code identify}, {@code calibrate} and {@code polynomial}.
 */
@NullMarked
package org.fliess.control.internal.equations;

import org.jspecify.annotations.NullMarked;
