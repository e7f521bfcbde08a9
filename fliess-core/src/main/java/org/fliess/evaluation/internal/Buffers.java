package org.fliess.evaluation.internal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntConsumer;
import org.fliess.evaluation.Hold;
import org.fliess.evaluation.Response;
import org.fliess.evaluation.Signal;
import org.fliess.evaluation.internal.value.SignalData;
import org.fliess.internal.Workers;

/**
 * Moves signals and responses to and from native memory in one call, for the Python package. A
 * buffer holds doubles in the machine's byte order, with the last index running fastest.
 */
public final class Buffers {
  /** Samples that are transposed at a time, within the nearest cache. */
  private static final int STRETCH = 128;

  private static final int BYTES_FOR_A_THREAD = 1 << 20;

  private Buffers() {}

  /** The numbers in a buffer. */
  public static double[] vector(ByteBuffer buffer) {
    DoubleBuffer source = doubles(buffer);
    double[] values = new double[source.remaining()];
    source.get(values);
    return values;
  }

  /** The numbers in a buffer of the given shape. */
  public static double[][] matrix(ByteBuffer buffer, int rows, int columns) {
    double[][] values = new double[rows][columns];
    DoubleBuffer source = doubles(buffer);
    for (double[] row : values) {
      source.get(row);
    }
    return values;
  }

  /** The signal in a buffer that is laid out by sample and input. */
  public static Signal signal(ByteBuffer times, ByteBuffer buffer, int inputs, Hold hold) {
    double[] grid = grid(times);
    double[][] values = next(doubles(buffer), inputs, grid.length);
    return isFinite(values) ? wrap(grid, values, hold) : Signal.sampled(grid, values);
  }

  /**
   * The signals in a buffer that is laid out by trajectory, sample and input. A large one is copied
   * by up to {@code threads} threads, since this is all of a batch that the plan does not share.
   */
  public static List<Signal> signals(
      ByteBuffer times, ByteBuffer buffer, int trajectories, int inputs, Hold hold, int threads) {
    double[] grid = grid(times);
    int shares = Math.max(1, Math.min(threads, buffer.remaining() / BYTES_FOR_A_THREAD));
    double[][][] values = new double[trajectories][][];
    AtomicBoolean gaps = new AtomicBoolean();
    IntConsumer copy =
        share -> {
          int first = (int) ((long) trajectories * share / shares);
          int end = (int) ((long) trajectories * (share + 1) / shares);
          DoubleBuffer source = doubles(buffer).position(first * inputs * grid.length);
          for (int k = first; k < end; k++) {
            values[k] = next(source, inputs, grid.length);
            if (!isFinite(values[k])) {
              gaps.set(true);
            }
          }
        };
    Workers.run(shares, shares, () -> copy);
    return gaps.get()
        ? Signal.batch(grid, values, hold)
        : Arrays.stream(values).map(trajectory -> wrap(grid, trajectory, hold)).toList();
  }

  /** The times in a buffer. If they are not in order or not finite, a signal's factory says so. */
  public static double[] grid(ByteBuffer times) {
    double[] grid = vector(times);
    boolean good =
        grid.length > 0 && Double.isFinite(grid[0]) && Double.isFinite(grid[grid.length - 1]);
    for (int k = 1; good && k < grid.length; k++) {
      good = grid[k] >= grid[k - 1];
    }
    return good ? grid : Facades.SIGNAL.open(Signal.sampled(grid)).times();
  }

  /** Saves the copy that a factory of signals makes. Those are left to refuse bad values. */
  private static Signal wrap(double[] grid, double[][] values, Hold hold) {
    return Facades.SIGNAL.wrap(new SignalData(grid, values, hold));
  }

  private static boolean isFinite(double[][] rows) {
    for (double[] row : rows) {
      for (double value : row) {
        if (!Double.isFinite(value)) {
          return false;
        }
      }
    }
    return true;
  }

  /** Writes the outputs by response, output and sample, and lists those with warnings. */
  public static List<Integer> write(List<Response> responses, ByteBuffer buffer) {
    DoubleBuffer target = doubles(buffer);
    List<Integer> warned = new ArrayList<>();
    for (int k = 0; k < responses.size(); k++) {
      Response response = responses.get(k);
      for (int i = 0; i < response.outputs(); i++) {
        target.put(Facades.RESPONSE.open(response).values()[i]);
      }
      if (!response.warnings().isEmpty()) {
        warned.add(k);
      }
    }
    return warned;
  }

  /** Writes rows one after another. */
  public static void write(double[][] rows, ByteBuffer buffer) {
    DoubleBuffer target = doubles(buffer);
    for (double[] row : rows) {
      target.put(row);
    }
  }

  /** One trajectory by input and sample, from a source that has it by sample and input. */
  private static double[][] next(DoubleBuffer source, int inputs, int samples) {
    double[][] rows = new double[inputs][];
    Arrays.setAll(rows, input -> new double[samples]);
    if (inputs == 1) {
      source.get(rows[0]);
      return rows;
    }
    double[] stretch = new double[Math.min(STRETCH, samples) * inputs];
    for (int first = 0; first < samples; first += STRETCH) {
      int count = Math.min(STRETCH, samples - first);
      source.get(stretch, 0, count * inputs);
      for (int input = 0; input < inputs; input++) {
        double[] row = rows[input];
        for (int k = 0; k < count; k++) {
          row[first + k] = stretch[k * inputs + input];
        }
      }
    }
    return rows;
  }

  private static DoubleBuffer doubles(ByteBuffer buffer) {
    return buffer.duplicate().order(ByteOrder.nativeOrder()).asDoubleBuffer();
  }
}
