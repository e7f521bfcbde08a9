package org.fliess.simulation.internal.program;

import java.util.Arrays;
import java.util.Objects;
import org.fliess.model.internal.tape.Op;
import org.jspecify.annotations.Nullable;

/**
 * Arithmetic on the slots of one array, as lists of instructions. Two are equal if they do the
 * same, whatever numbers the array holds.
 *
 * <p>{@code values} works out order 0 of each formula. Its instructions are (operation, result, a,
 * b), with the operations of {@link #operation}. {@code stages[k]} works out order k of each
 * formula, unless k is 0, and from that order k + 1 of each state. Its instructions are (kind,
 * result, a, b, count, scale).
 *
 * <p>From some order on, each number in a stage differs from the one before by a fixed amount. A
 * large program lists its stages only that far.
 *
 * @param order the stages in all, with those that are not listed
 * @param firstScratch the slots from here on hold nothing that outlives a stage, or the values
 * @param recurrence how the values are repeated, if they are
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed, and compared by content.
public record Code(
    int[] values, int[][] stages, int order, int firstScratch, @Nullable Recurrence recurrence) {
  public static final int VALUE_WIDTH = 4;
  public static final int STAGE_WIDTH = 6;

  public static final int ADD = 0;
  public static final int SUBTRACT = 1;
  public static final int MULTIPLY = 2;

  /**
   * In a stage: scale × Σ w[a + j] w[b − j] over j below the count. The sum is two halves, each
   * added from the middle outwards, so that the newest coefficients are needed last.
   */
  public static final int CONVOLVE = 3;

  /** In a stage: the same where both rows are one, so that the halves are equal. */
  public static final int SQUARE = 4;

  /** Among the values. */
  public static final int DIVIDE = 3;

  public static final int NEGATE = 4;

  /** Among the values: the sine of a to the result, and its cosine to slot b. */
  public static final int SINE_AND_COSINE = 5;

  /** Among the values: these two on a, and the array that starts at slot b. */
  public static final int INTERVAL = 6;

  public static final int ENTRY = 7;

  /** The slot that holds 1, by which nothing need be multiplied. */
  public static final int ONE = 0;

  public static final int MINUS_ONE = 1;

  private static final int FIRST_FUNCTION = 8;
  private static final Op[] OPS = Op.values();
  private static final Op[] NAMED = {
    Op.ADD, Op.SUBTRACT, Op.MULTIPLY, Op.DIVIDE, Op.NEGATE, Op.SIN, Op.INTERVAL, Op.ENTRY
  };

  @SuppressWarnings("EnumOrdinal") // The codes are never stored.
  static int operation(Op op) {
    return switch (op) {
      case ADD -> ADD;
      case SUBTRACT -> SUBTRACT;
      case MULTIPLY -> MULTIPLY;
      case DIVIDE -> DIVIDE;
      case NEGATE -> NEGATE;
      case INTERVAL -> INTERVAL;
      case ENTRY -> ENTRY;
      default -> FIRST_FUNCTION + op.ordinal();
    };
  }

  static boolean readsArray(int operation) {
    return operation == INTERVAL || operation == ENTRY;
  }

  static boolean isSwitch(int operation) {
    return operation >= FIRST_FUNCTION && function(operation).switches();
  }

  /** The function of an operation that has no constant here. */
  public static Op function(int operation) {
    return OPS[operation - FIRST_FUNCTION];
  }

  /** The operation on a tape that has any code but {@link #SINE_AND_COSINE}. */
  static Op op(int operation) {
    return operation < FIRST_FUNCTION ? NAMED[operation] : function(operation);
  }

  /** The multiplications and additions of the values and of so many stages. */
  public int work(int stageCount) {
    long count = values.length / VALUE_WIDTH;
    for (int k = 0; k < stageCount; k++) {
      int[] stage = stage(k);
      for (int i = 0; i < stage.length; i += STAGE_WIDTH) {
        count += Math.max(1, stage[i + 4]);
      }
    }
    return (int) Math.min(count, Integer.MAX_VALUE / 2);
  }

  /** The instructions of any stage, listed or not. */
  public int[] stage(int k) {
    int last = stages.length - 1;
    return k <= last ? stages[k] : beyond(stages[last - 1], stages[last], k - last);
  }

  /** The stage that comes so many after two neighbours, if it goes on as they do. */
  static int[] beyond(int[] earlier, int[] later, int steps) {
    int[] list = new int[later.length];
    Arrays.setAll(list, i -> beyond(earlier, later, steps, i));
    return list;
  }

  static int beyond(int[] earlier, int[] later, int steps, int i) {
    return later[i] + steps * (later[i] - earlier[i]);
  }

  @Override
  public boolean equals(@Nullable Object object) {
    return object instanceof Code other
        && order == other.order
        && firstScratch == other.firstScratch
        && Objects.equals(recurrence, other.recurrence)
        && Arrays.equals(values, other.values)
        && Arrays.deepEquals(stages, other.stages);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(values) + (stages.length < 3 ? 0 : Arrays.hashCode(stages[2]));
  }
}
