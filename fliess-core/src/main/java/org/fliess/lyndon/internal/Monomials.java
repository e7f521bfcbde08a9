package org.fliess.lyndon.internal;

import org.fliess.algebra.Series;
import org.fliess.internal.Facade;
import org.fliess.lyndon.LyndonSeries;

/** Opens a series in the Lyndon basis as the series that has each monomial written as its word. */
public final class Monomials {
  public static final Facade<LyndonSeries, Series> AS_WORDS = new Facade<>(LyndonSeries.class);

  private Monomials() {}
}
