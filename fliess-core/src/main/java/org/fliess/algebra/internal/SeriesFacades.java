package org.fliess.algebra.internal;

import java.util.Map;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.algebra.Word;
import org.fliess.internal.Facade;

/** Opens a series as itself and its conditions, which no public signature shows. */
public final class SeriesFacades {
  public static final Facade<Series, Map.Entry<Series, Conditions<Map<Word, Real>>>> CONDITIONS =
      new Facade<>(Series.class);

  private SeriesFacades() {}
}
