package org.fliess.cli.internal.option;

import java.util.Objects;
import java.util.Optional;
import org.fliess.cli.internal.console.Terminal;
import org.fliess.evaluation.Signal;
import org.fliess.io.DataFile;
import org.jspecify.annotations.Nullable;

/**
 * The input of a simulation: a first piece, which may be all of it, and the rest in chunks. What
 * the file's reader assumes is noted as it goes.
 */
public final class Input implements AutoCloseable {
  /** Taken for the length of a stream that outlasts its first chunk. */
  private static final long LONG_STREAM = 1 << 21;

  private final Signal first;
  private final double start;
  private final @Nullable FormulaGrid grid;
  private final @Nullable DataFile file;
  private final int chunk;
  private final Terminal terminal;

  Input(FormulaGrid grid, int chunk, Terminal terminal) {
    this.first = grid.read(chunk).orElseThrow();
    this.start = first.times()[0];
    this.grid = grid;
    this.file = null;
    this.chunk = chunk;
    this.terminal = terminal;
  }

  /** Takes the file over, and reads its first chunk. */
  Input(DataFile file, int chunk, Terminal terminal) {
    this.grid = null;
    this.file = file;
    this.chunk = chunk;
    this.terminal = terminal;
    try {
      file.notes().forEach(terminal::note);
      this.first = file.read(chunk).orElseThrow();
      this.start = first.times()[0];
      file.notes().forEach(terminal::note);
    } catch (RuntimeException e) {
      file.close();
      throw e;
    }
  }

  public Signal first() {
    return first;
  }

  /** The first time. */
  public double start() {
    return start;
  }

  /** Whether nothing can follow the first piece. */
  public boolean isWhole() {
    return grid != null ? first.samples() == grid.samples() : first.samples() < chunk;
  }

  /** The next chunk after the first; empty at the end. */
  public Optional<Signal> next() {
    if (file == null) {
      return Objects.requireNonNull(grid).read(chunk);
    }
    Optional<Signal> next = file.read(chunk);
    file.notes().forEach(terminal::note);
    return next;
  }

  /** The measured outputs at the samples that came last, by output and sample. */
  public double[][] measured() {
    return file == null ? new double[0][] : file.outputs();
  }

  /** The number of samples, roughly; 0 for a long stream. */
  public long length() {
    if (grid != null) {
      return grid.samples();
    }
    return isWhole() ? first.samples() : Objects.requireNonNull(file).expectedSamples().orElse(0);
  }

  /** The samples that there surely are. */
  public long leastLength() {
    return grid != null ? grid.samples() : first.samples();
  }

  /** The number of samples to plan for. */
  public long expectedSamples() {
    return length() > 0 ? length() : LONG_STREAM;
  }

  @Override
  public void close() {
    if (file != null) {
      file.close();
    }
  }
}
