package org.fliess.io.internal.table;

import java.nio.charset.Charset;
import java.util.List;
import org.fliess.evaluation.Hold;
import org.fliess.io.internal.cell.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The data options as the readers see them; null, empty or 0 where none was given. */
public final class ReadOptions implements Cloneable {
  public @Nullable String timeColumn;
  public double dt;
  public List<String> inputColumns = List.of();
  public List<String> outputColumns = List.of();
  public List<Condition> where = List.of();
  public boolean skipGaps;
  public boolean sparseOutputs;
  public long firstRow = 1;
  public long lastRow = Long.MAX_VALUE;
  public Hold hold = Hold.LINEAR;
  public char delimiter;
  public char decimal;
  public @Nullable Charset encoding;
  public @Nullable String dateOrder;
  public @Nullable String sheet;
  public @Nullable String variable;
  public @Nullable TimeUnit timeUnit;

  /** One {@code --where}. */
  public record Condition(String column, String value) {}

  @Override
  public ReadOptions clone() {
    try {
      return (ReadOptions) super.clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }
}
