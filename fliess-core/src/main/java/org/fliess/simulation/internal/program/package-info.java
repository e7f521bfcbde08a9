/** Formulas as flat programs over one array, and the kernels that run them. */
@NullMarked
package org.fliess.simulation.internal.program;

import org.jspecify.annotations.NullMarked;
