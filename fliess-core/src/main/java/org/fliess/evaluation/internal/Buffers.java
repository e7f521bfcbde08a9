package org.fliess.evaluation.internal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;
import org.fliess.InputException;
import org.fliess.evaluation.Hold;
import org.fliess.evaluation.Response;
import org.fliess.evaluation.Signal;

/**
 * Moves signals and responses to and from native memory in one call, for the Python package. A
 * buffer holds doubles in the machine's byte order, with the last index running fastest.
 */
public final class Buffers {
  /** Trajectories that pass through one scratch array, so that a batch is allocated only once. */
  private static final int GROUP = 16;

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
    fill(values, doubles(buffer));
    return values;
  }

  /** The signals in a buffer that is laid out by trajectory, input and sample. */
  public static List<Signal> signals(
      double[] times, ByteBuffer buffer, int trajectories, int inputs, Hold hold) {
    DoubleBuffer source = doubles(buffer);
    List<Signal> signals = new ArrayList<>(trajectories);
    double[][][] scratch = {};
    while (signals.size() < trajectories) {
      int count = Math.min(GROUP, trajectories - signals.size());
      if (scratch.length != count) {
        scratch = new double[count][inputs][times.length];
      }
      for (double[][] trajectory : scratch) {
        fill(trajectory, source);
      }
      try {
        signals.addAll(Signal.batch(times, scratch, hold));
      } catch (InputException e) {
        // Its message counts trajectories within the group. The whole batch fails with the right
        // one.
        double[][][] all = new double[signals.size() + count][inputs][times.length];
        source.rewind();
        for (double[][] trajectory : all) {
          fill(trajectory, source);
        }
        Signal.batch(times, all, hold);
        throw e;
      }
    }
    return signals;
  }

  /** Writes the outputs by response, output and sample, and lists those with warnings. */
  public static List<Integer> write(List<Response> responses, ByteBuffer buffer) {
    DoubleBuffer target = doubles(buffer);
    List<Integer> warned = new ArrayList<>();
    for (int k = 0; k < responses.size(); k++) {
      Response response = responses.get(k);
      for (int i = 0; i < response.outputs(); i++) {
        target.put(response.output(i));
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

  private static void fill(double[][] rows, DoubleBuffer source) {
    for (double[] row : rows) {
      source.get(row);
    }
  }

  private static DoubleBuffer doubles(ByteBuffer buffer) {
    return buffer.duplicate().order(ByteOrder.nativeOrder()).asDoubleBuffer();
  }
}
