package org.fliess.simulation.internal.program;

import java.util.Objects;
import org.fliess.model.internal.tape.NumberArray;

/**
 * Reads the instructions one by one. It is ready at once, and is the oracle of the other kernels.
 */
public final class Interpreter implements StepKernel {
  private final Code code;

  public Interpreter(Code code) {
    this.code = code;
  }

  @Override
  public void values(double[] w) {
    evaluate(code.values(), w);
  }

  @Override
  public int repeat(double[] w, double[] table, int count) {
    Recurrence loop = Objects.requireNonNull(code.recurrence());
    int reads = loop.read().size();
    for (int row = 0; row < count; row++) {
      for (int j = 0; j < reads; j++) {
        w[loop.read().get(j)] = table[j * Recurrence.ROWS + row];
      }
      values(w);
      for (int j = 0; j < loop.written().size(); j++) {
        table[(reads + j) * Recurrence.ROWS + row] = w[loop.written().get(j)];
      }
      for (int j = 0; j < loop.margins().size(); j++) {
        if (!(w[loop.margins().get(j)] >= 0)) {
          return row;
        }
      }
      for (int j = 0; j < loop.from().size(); j++) {
        w[loop.to().get(j)] = w[loop.from().get(j)];
      }
    }
    return count;
  }

  static void evaluate(int[] list, double[] w) {
    for (int i = 0; i < list.length; i += Code.VALUE_WIDTH) {
      double a = w[list[i + 2]];
      if (list[i] == Code.SINE_AND_COSINE) {
        Circular.sineAndCosine(a, w, list[i + 1], list[i + 3]);
      } else if (Code.readsArray(list[i])) {
        w[list[i + 1]] = lookUp(list[i], a, w, list[i + 3]);
      } else {
        w[list[i + 1]] = apply(list[i], a, w[list[i + 3]]);
      }
    }
  }

  static double lookUp(int operation, double a, double[] w, int array) {
    return operation == Code.INTERVAL
        ? NumberArray.interval(a, w, array)
        : NumberArray.entry(a, w, array);
  }

  static double apply(int operation, double a, double b) {
    return switch (operation) {
      case Code.ADD -> a + b;
      case Code.SUBTRACT -> a - b;
      case Code.MULTIPLY -> a * b;
      case Code.DIVIDE -> a / b;
      case Code.NEGATE -> -a;
      default -> Code.function(operation).apply(a, b);
    };
  }

  @Override
  public void stages(double[] w, int from, int to) {
    int[][] listed = code.stages();
    int last = listed.length - 1;
    for (int k = from; k < to; k++) {
      if (k <= last) {
        stage(listed[k], w);
      } else {
        stageBeyond(listed[last - 1], listed[last], k - last, w);
      }
    }
  }

  private static void stage(int[] list, double[] w) {
    for (int i = 0; i < list.length; i += Code.STAGE_WIDTH) {
      w[list[i + 1]] = term(list[i], w, list[i + 2], list[i + 3], list[i + 4], list[i + 5]);
    }
  }

  private static void stageBeyond(int[] earlier, int[] later, int steps, double[] w) {
    for (int i = 0; i < later.length; i += Code.STAGE_WIDTH) {
      int a = Code.beyond(earlier, later, steps, i + 2);
      int b = Code.beyond(earlier, later, steps, i + 3);
      int count = Code.beyond(earlier, later, steps, i + 4);
      int scale = Code.beyond(earlier, later, steps, i + 5);
      w[Code.beyond(earlier, later, steps, i + 1)] = term(later[i], w, a, b, count, scale);
    }
  }

  private static double term(int kind, double[] w, int a, int b, int count, int scale) {
    return switch (kind) {
      case Code.ADD -> w[a] + w[b];
      case Code.SUBTRACT -> w[a] - w[b];
      case Code.MULTIPLY -> w[a] * w[b];
      case Code.CONVOLVE -> convolve(w, a, b, count) * w[scale];
      default -> square(w, a, b, count);
    };
  }

  private static double convolve(double[] w, int a, int b, int count) {
    int half = count / 2;
    double left = w[a + half - 1] * w[b - half + 1];
    double right = w[a + count - half] * w[b - count + half];
    for (int j = half - 2; j >= 0; j--) {
      left += w[a + j] * w[b - j];
      right += w[a + count - 1 - j] * w[b - count + 1 + j];
    }
    return count % 2 == 0 ? left + right : w[a + half] * w[b - half] + left + right;
  }

  private static double square(double[] w, int a, int b, int count) {
    int half = count / 2;
    double sum = w[a + half - 1] * w[b - half + 1];
    for (int j = half - 2; j >= 0; j--) {
      sum += w[a + j] * w[b - j];
    }
    return count % 2 == 0 ? sum + sum : w[a + half] * w[a + half] + sum + sum;
  }
}
