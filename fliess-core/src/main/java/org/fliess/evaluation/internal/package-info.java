/** Not part of the API: what the command line needs of the evaluation's start-up. */
@NullMarked
package org.fliess.evaluation.internal;

import org.jspecify.annotations.NullMarked;
