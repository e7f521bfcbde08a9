/**
 * The workings of models. Not API.
 *
 * <p>Text becomes {@code Declaration}s, those become {@code Equations} over a {@code Tape}, and the
 * tape is reduced at the initial state to a {@code Germ}, from which every series is expanded.
 */
@NullMarked
package org.fliess.model.internal;

import org.jspecify.annotations.NullMarked;
