package org.fliess.control.internal.equations;

import java.util.ArrayList;
import java.util.List;
import org.fliess.control.internal.polynomial.DataSet;
import org.fliess.control.internal.polynomial.Stretch;

/** The share of long recordings that the search works on. Its result is then fitted to all. */
final class Excerpt {
  /** The most samples that are searched. */
  private static final int MOST = 2000;

  /** Finely sampled recordings are thinned down to about this many samples, at most. */
  private static final int ENOUGH = 1500;

  private static final int PARTS = 4;

  private Excerpt() {}

  static DataSet of(DataSet all) {
    int group = 1;
    double noise = meanSquaredChange(all, 1);
    int shortest = all.stretches.stream().mapToInt(Stretch::counted).min().orElse(0);
    while (all.counted / (group + 1) >= ENOUGH
        && shortest / (group + 1) >= 20
        && meanSquaredChange(all, group + 1) - noise < 0.02) {
      group += 1 + group / 4;
    }
    DataSet data = all;
    if (group > 1) {
      int size = group;
      data = all.with(all.stretches.stream().map(stretch -> stretch.thinned(size)).toList());
    }
    if (data.counted <= MOST) {
      return data;
    }
    List<Stretch> parts = data.cut(MOST / PARTS).stretches;
    parts = parts.stream().filter(part -> part.counted() > 0).toList();
    int count =
        Math.min(parts.size(), Math.max(PARTS, (int) ((long) parts.size() * MOST / data.counted)));
    List<Stretch> kept = new ArrayList<>();
    for (long j = 0; j < count; j++) {
      kept.add(parts.get((int) (j * (parts.size() - 1) / Math.max(1, count - 1))));
    }
    return data.with(kept);
  }

  /** Of the outputs, over so many samples. */
  static double meanSquaredChange(DataSet data, int lag) {
    double sum = 0;
    for (Stretch stretch : data.stretches) {
      for (double[] y : stretch.outputs()) {
        for (int k = lag; k < y.length; k++) {
          sum += (y[k] - y[k - lag]) * (y[k] - y[k - lag]);
        }
      }
    }
    return sum / data.counted;
  }
}
