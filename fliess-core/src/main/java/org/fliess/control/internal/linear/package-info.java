/** Transfer functions, and their state equations. Uses no other room. */
@NullMarked
package org.fliess.control.internal.linear;

import org.jspecify.annotations.NullMarked;
