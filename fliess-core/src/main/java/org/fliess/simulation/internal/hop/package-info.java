/**
 * Hops: Taylor steps of low order from one sample or tick to the next, each of them one program. It
 * reports no fault: where it cannot step, others do.
 */
@NullMarked
package org.fliess.simulation.internal.hop;

import org.jspecify.annotations.NullMarked;
