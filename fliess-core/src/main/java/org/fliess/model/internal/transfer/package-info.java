/** Transfer functions, and their state equations. Uses no other room. */
@NullMarked
package org.fliess.model.internal.transfer;

import org.jspecify.annotations.NullMarked;
