package org.fliess.evaluation;

/** What a sampled input does between two samples. */
public enum Hold {
  /** It follows the straight line between them. */
  LINEAR,
  /** It keeps the earlier sample's value. */
  ZERO
}
