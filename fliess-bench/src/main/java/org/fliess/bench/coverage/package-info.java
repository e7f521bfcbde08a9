/** How often the error bars of a fitted model cover the truth. */
@NullMarked
package org.fliess.bench.coverage;

import org.jspecify.annotations.NullMarked;
