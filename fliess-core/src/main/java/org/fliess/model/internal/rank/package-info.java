/**
 * Ranks that doubles cannot decide: of a model's derivatives along its motion, modulo a prime and
 * in high precision, and of a series' Hankel matrix.
 */
@NullMarked
package org.fliess.model.internal.rank;

import org.jspecify.annotations.NullMarked;
