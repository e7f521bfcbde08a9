/**
 * Series written as polynomials in Lyndon words.
 *
 * <p>Iterated integrals are not independent: E_a E_b = E_(a ш b). By Radford's theorem those of the
 * {@link org.fliess.lyndon.LyndonWord}s l0, l1, … are, and every other one is a polynomial in them.
 * The map L rewrites a series in that way, as a {@link org.fliess.lyndon.LyndonSeries}: x1 x0
 * becomes l1 l0 − l2, which is integration by parts. The output is the same and needs fewer
 * integrals.
 *
 * <p>Every word is in one way a non-increasing product of Lyndon words, so words and monomials
 * correspond one to one, and a monomial is named by its word throughout this package.
 */
@NullMarked
package org.fliess.lyndon;

import org.jspecify.annotations.NullMarked;
