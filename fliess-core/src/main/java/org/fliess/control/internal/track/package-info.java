/** The best inputs for a target, goals and limits, by multiple shooting and an interior point. */
@NullMarked
package org.fliess.control.internal.track;

import org.jspecify.annotations.NullMarked;
