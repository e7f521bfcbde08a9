/** A study of the equations that are found for seeded plants, beyond their recordings. */
@NullMarked
package org.fliess.bench.equations;

import org.jspecify.annotations.NullMarked;
