/** Not part of the API: the text form that series share in every basis. */
@NullMarked
package org.fliess.algebra.internal;

import org.jspecify.annotations.NullMarked;
