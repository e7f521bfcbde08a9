/**
 * The statements of a model: their builder, parser and printer, and their way to a tape. Uses
 * {@code tape}.
 */
@NullMarked
package org.fliess.model.internal.syntax;

import org.jspecify.annotations.NullMarked;
