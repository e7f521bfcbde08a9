package org.fliess.analysis;

import java.util.List;
import org.fliess.analysis.internal.frequency.Crossovers;

/**
 * How far an open loop L is from −1, under negative feedback. Of several crossings, a margin is
 * that of the one nearest to −1 in decibels or degrees. With none it is infinite, and its frequency
 * is NaN. Immutable.
 */
public final class Margins {
  private final Crossovers found;
  private final double unit;
  private final List<String> warnings;

  Margins(Crossovers found, double unit, List<String> warnings) {
    this.found = found;
    this.unit = unit;
    this.warnings = List.copyOf(warnings);
  }

  /** The factor on the gain that takes L through −1. It is below 1 if the gain has to fall. */
  public double gainMargin() {
    return found.gainMargin;
  }

  /** The frequency of the gain margin, where L is real and negative. */
  public double phaseCrossover() {
    return found.phaseCrossover / unit;
  }

  /** The lag that takes L through −1, in degrees between −180 and 180. */
  public double phaseMargin() {
    return Math.toDegrees(found.phaseMargin) + 0.0;
  }

  /** The frequency of the phase margin, where |L| is 1. */
  public double gainCrossover() {
    return found.gainCrossover / unit;
  }

  /** The least further dead time that takes L through −1; 0 if the loop is not stable. */
  public double delayMargin() {
    return found.delayMargin;
  }

  /** The greatest |1/(1 + L)|. */
  public double peakSensitivity() {
    return found.peakSensitivity;
  }

  /** Whether every small deviation of the closed loop dies out, also one that L does not show. */
  public boolean isStable() {
    return found.stable;
  }

  /** Sentences for users on what the linearisation leaves out. */
  public List<String> warnings() {
    return warnings;
  }
}
