/** Not part of the API: the changes of basis, on exact integers, one block at a time. */
@NullMarked
package org.fliess.lyndon.internal;

import org.jspecify.annotations.NullMarked;
