/** Output that the command line shares with {@code org.fliess.io}. Not API. */
@NullMarked
package org.fliess.io.internal;

import org.jspecify.annotations.NullMarked;
