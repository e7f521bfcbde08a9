/** Updates and delays: when they are due, what they assign, and the past that they read. */
@NullMarked
package org.fliess.simulation.internal.loop;

import org.jspecify.annotations.NullMarked;
