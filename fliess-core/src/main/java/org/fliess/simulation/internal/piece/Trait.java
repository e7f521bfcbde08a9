package org.fliess.simulation.internal.piece;

/**
 * What a piece needs beyond ordinary steps. A fast path lists those that it supports, so that it
 * leaves alone any that it does not know.
 */
public enum Trait {
  /** It has guards. */
  SWITCHES,
  /** The state stays on a switch, by sliding or by standing still. */
  HELD_ON_A_SWITCH,
  /**
   * A body is leaving rest in the direction of the force on it, which its formulas only approach.
   */
  BREAKING_AWAY,
  /** Some input is no formula, but samples or a function. */
  SUPPLIED_INPUTS,
  /** States jump, at ticks or when a condition turns. */
  UPDATES,
  /** Earlier values are used. */
  DELAYS,
  /** Arrays of numbers are searched. */
  TABLES,
  /** Some states are the roots of equations. */
  UNKNOWNS,
  /** Derivatives of the states are carried along. */
  TANGENTS,
  /** Some term is a product of so many factors that its series can vanish, to be large later. */
  HIGH_POWERS
}
