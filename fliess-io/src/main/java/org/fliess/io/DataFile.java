package org.fliess.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.fliess.InputException;
import org.fliess.Limit;
import org.fliess.evaluation.Signal;
import org.fliess.io.internal.FileErrors;
import org.fliess.io.internal.InputFiles;
import org.fliess.io.internal.format.Formats;
import org.fliess.io.internal.table.ColumnRequest;
import org.fliess.io.internal.table.ReadOptions;
import org.fliess.io.internal.table.RowSource;
import org.fliess.io.internal.table.SampleReader;
import org.jspecify.annotations.Nullable;

/**
 * A recording in a file: delimited text, an Excel workbook, or a MATLAB or NumPy file, told apart
 * by content. It is read once, whole or in chunks, by one thread.
 *
 * <pre>{@code
 * try (DataFile data = DataFile.open(path, plan.inputNames(), DataOptions.defaults())) {
 *   Response y = plan.evaluate(data.read());
 *   data.notes().forEach(System.err::println);
 * }
 * }</pre>
 *
 * <p>Columns are found by name, and by position only where that is unambiguous. Cells in other
 * columns may hold anything. Times are in seconds; timestamps count from the first row read.
 * Whatever is damaged or ambiguous is an {@link InputException} that names the line, and whatever
 * was assumed is in {@link #notes}. docs/files.md has the rules.
 */
public final class DataFile implements AutoCloseable {

  private final String name;
  private final ColumnRequest request;
  private final RowSource source;
  private final @Nullable InputStream owned;
  private final SampleReader reader;
  private final List<String> inputNames;
  private final List<String> outputNames;

  /** The sample that is read ahead: its time, inputs and outputs. */
  private final double[] sample;

  private boolean more;
  private double[][] outputs;

  private DataFile(InputStream in, @Nullable Path file, String name, ColumnRequest request)
      throws IOException {
    this.name = name;
    this.request = request;
    this.owned = file == null ? null : in;
    this.source = Formats.open(in, file, name, request);
    try {
      reader = new SampleReader(source, request);
      List<String> given = request.inputNames();
      inputNames = given != null ? given : names(reader.headings(true), "u");
      outputNames = names(reader.headings(false), "y");
      sample = new double[1 + inputNames.size() + outputNames.size()];
      outputs = new double[outputNames.size()][0];
      more = reader.next(sample);
    } catch (IOException | RuntimeException e) {
      source.close();
      throw e;
    }
  }

  /** Opens a recording of the inputs with these names, and reads as far as its first sample. */
  public static DataFile open(Path file, List<String> inputNames, DataOptions options) {
    return open(file, new ColumnRequest(List.copyOf(inputNames), options.values));
  }

  /**
   * As {@link #open(Path, List, DataOptions)}, from a stream, which is not closed.
   *
   * @param name what messages call the stream, such as "standard input"
   */
  public static DataFile open(
      InputStream in, String name, List<String> inputNames, DataOptions options) {
    return open(in, name, new ColumnRequest(List.copyOf(inputNames), options.values));
  }

  /**
   * Opens a recording of the inputs and outputs of an unknown system. Unless the options give them,
   * they are the columns named u or u1, u2, … and y or y1, y2, …, or else the one column that is
   * left for each. If no column is left beside the outputs, there is no input.
   */
  public static DataFile openExperiment(Path file, DataOptions options) {
    return open(file, new ColumnRequest(null, options.values));
  }

  /** As {@link #openExperiment(Path, DataOptions)}, from a stream, which is not closed. */
  public static DataFile openExperiment(InputStream in, String name, DataOptions options) {
    return open(in, name, new ColumnRequest(null, options.values));
  }

  private static DataFile open(Path file, ColumnRequest request) {
    try {
      InputStream in = InputFiles.open(file);
      try {
        return new DataFile(in, file, file.toString(), request);
      } catch (IOException | RuntimeException e) {
        in.close();
        throw e;
      }
    } catch (IOException e) {
      throw FileErrors.reading(file, e);
    }
  }

  private static DataFile open(InputStream in, String name, ColumnRequest request) {
    try {
      return new DataFile(in, null, name, request);
    } catch (IOException e) {
      throw FileErrors.reading(name, e);
    }
  }

  /** The names that were asked for; in an experiment, those of the columns, without units. */
  public List<String> inputNames() {
    return inputNames;
  }

  /** The names of the columns of measured outputs, without units; y or y1, y2, … if unnamed. */
  public List<String> outputNames() {
    return outputNames;
  }

  /** A rough count of the samples, from the file's size; empty for a stream or a workbook. */
  public OptionalLong expectedSamples() {
    long rows = source.expectedRows;
    ReadOptions options = request.options();
    return rows == 0
        ? OptionalLong.empty()
        : OptionalLong.of(Math.max(1, Math.min(rows, options.lastRow) - options.firstRow + 1));
  }

  /**
   * Reads all the samples that are left.
   *
   * @throws IllegalStateException if none is left
   */
  public Signal read() {
    return read(Integer.MAX_VALUE)
        .orElseThrow(() -> new IllegalStateException(name + " has been read to its end"));
  }

  /**
   * Reads the next samples, at most so many; empty at the end. Chunks do not overlap, and text read
   * this way takes constant memory.
   */
  public Optional<Signal> read(int samples) {
    if (samples < 1) {
      throw new InputException("a chunk cannot have " + samples + " samples. Ask for 1 or more.");
    }
    if (!more) {
      return Optional.empty();
    }
    double[][] columns = new double[sample.length][Math.min(samples, 1024)];
    int count = 0;
    try {
      for (; more && count < samples; count++) {
        if (count == columns[0].length) {
          grow(columns, (int) Math.min(samples, 2L * count));
        }
        for (int i = 0; i < sample.length; i++) {
          columns[i][count] = sample[i];
        }
        // After a refusal, nothing more is read.
        more = false;
        more = reader.next(sample);
      }
    } catch (IOException e) {
      throw FileErrors.reading(name, e);
    }
    resize(columns, count);
    int inputs = inputNames.size();
    outputs = Arrays.copyOfRange(columns, 1 + inputs, columns.length);
    return Optional.of(
        Signal.sampled(columns[0], Arrays.copyOfRange(columns, 1, 1 + inputs))
            .withHold(request.options().hold));
  }

  /** The measured outputs, as [output][sample], at the samples that were read last. */
  public double[][] outputs() {
    return Arrays.stream(outputs).map(double[]::clone).toArray(double[][]::new);
  }

  /**
   * What was assumed so far, as sentences for the user: a column taken by position, a unit of time,
   * a code page. Later rows may add to the end of the list.
   */
  public List<String> notes() {
    return request.notes().stream().map(note -> name + ": " + note).toList();
  }

  /** Closes the file. */
  @Override
  public void close() {
    more = false;
    try (InputStream unused = owned) {
      source.close();
    } catch (IOException e) {
      throw FileErrors.reading(name, e);
    }
  }

  /** Called with a further sample in hand. The signal will copy the columns, hence two of each. */
  private void grow(double[][] columns, int wanted) {
    long heap = Runtime.getRuntime().maxMemory() / (3L * Double.BYTES);
    int fits = (int) (Math.min(Limit.VALUES.maximum(), heap) / columns.length);
    int count = columns[0].length;
    if (count >= fits) {
      String remedy = "Read %s rows or fewer with --rows".formatted(count);
      Limit.VALUES.check((count + 1.0) * columns.length, name + ", read whole,", remedy + ".");
      throw new InputException(
          "%s is past the limit of memory when read whole. %s, or give Java a larger heap (-Xmx)."
              .formatted(name, remedy));
    }
    resize(columns, Math.min(wanted, fits));
  }

  private static void resize(double[][] columns, int length) {
    for (int i = 0; i < columns.length; i++) {
      columns[i] = columns[i].length == length ? columns[i] : Arrays.copyOf(columns[i], length);
    }
  }

  private static List<String> names(List<String> headings, String stem) {
    int count = headings.size();
    boolean usable =
        headings.stream()
                .filter(h -> !h.isEmpty() && ColumnRequest.number(h) < 0)
                .distinct()
                .count()
            == count;
    return usable
        ? headings
        : IntStream.rangeClosed(1, count).mapToObj(i -> count == 1 ? stem : stem + i).toList();
  }
}
