/** What the Python package needs to do a job in a few calls. Uses the public simulator. */
@NullMarked
package org.fliess.simulation.internal.python;

import org.jspecify.annotations.NullMarked;
