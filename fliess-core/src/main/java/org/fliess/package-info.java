/** What every part of fliess shares: the size limits and the exception for bad input. */
@NullMarked
package org.fliess;

import org.jspecify.annotations.NullMarked;
