/** Responses to sinusoids, linear and not, and the margins and stability of a loop. */
@NullMarked
package org.fliess.analysis.internal.frequency;

import org.jspecify.annotations.NullMarked;
