package org.fliess.algebra.internal;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.algebra.Word;
import org.fliess.internal.Lazy;

/** Reads and sets the {@link Conditions} of series, which no public signature shows. */
public final class Derived {
  private Derived() {}

  /**
   * A series that was built by connecting others. Their switches are left out, since those speak of
   * the inputs that they had before.
   */
  public static Series from(Series result, Series... sources) {
    Conditions<Map<Word, Real>> joint = Conditions.none();
    for (Series source : sources) {
      joint = joint.and(new Conditions<>(source.startTime(), source.zeroHold(), List.of()));
    }
    return with(result, joint);
  }

  /** A series that is another one in a different basis. */
  public static Series rewritten(Series result, Series source) {
    return with(result, of(source));
  }

  /** The polynomials whose first negative value tells that the series' model has switched. */
  public static List<Map<Word, Real>> switches(Series series) {
    return of(series).switches().stream().flatMap(some -> some.get().stream()).distinct().toList();
  }

  /** The same series with further {@link #switches}. */
  public static Series withSwitches(Series series, Supplier<List<Map<Word, Real>>> switches) {
    Conditions<Map<Word, Real>> more =
        new Conditions<>(OptionalDouble.empty(), false, List.of(new Lazy<>(switches)));
    return with(series, of(series).and(more));
  }

  private static Conditions<Map<Word, Real>> of(Series series) {
    return SeriesFacades.CONDITIONS.open(series).getValue();
  }

  private static Series with(Series series, Conditions<Map<Word, Real>> conditions) {
    return SeriesFacades.CONDITIONS.wrap(Map.entry(series, conditions));
  }
}
