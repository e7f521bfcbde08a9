package org.fliess.evaluation;

/** How a plan computes the output. All methods give the same number, up to rounding. */
public enum Method {
  /** The one that is expected to finish first. */
  AUTO,
  /** The paper's Algorithm 2: a polynomial in the integrals of Lyndon words. */
  LYNDON,
  /** The paper's Algorithm 1: a weighted sum of the integrals of all words. */
  WORDS,
  /** Sussmann's product expansion: one integral for each Lyndon word, and no others. */
  PBW,
  /**
   * As {@link #LYNDON}, with other words in their place so that few suffixes are extra integrals.
   */
  COMPACT,
  /** The state equations solved in powers of ε. It lists no words, and needs a model. */
  JETS
}
