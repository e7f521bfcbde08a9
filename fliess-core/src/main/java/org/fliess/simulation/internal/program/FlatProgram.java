package org.fliess.simulation.internal.program;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.fliess.internal.Lazy;
import org.fliess.model.internal.tape.Folding;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Span;
import org.fliess.model.internal.tape.Tape;
import org.jspecify.annotations.Nullable;

/**
 * Formulas as a flat program over one array, with the place of each quantity in it. A quantity's
 * Taylor coefficients are a row of slots, the first being its value. The variable of the series is
 * the time since the step's start, in a unit that the caller chooses. Thread-safe.
 */
public final class FlatProgram {
  /** The slots of the rates, or of whatever values were asked for. */
  public final int[] results;

  /** State i has the row that starts at {@code firstState + i * (order + 1)}. */
  public final int firstState;

  public final int states;
  public final int order;

  /** The row of the time: its value, and the unit. */
  public final int time;

  /** From here, for each stage k, the unit of time over k + 1. */
  public final int units;

  /** For each input that is used: its number on the tape, its row and its degree. */
  public final int[][] inputs;

  /** The same for each delayed value. */
  public final int[][] delayed;

  public final Code code;

  /** If each result is just a state, those states; otherwise none. */
  public final int[] shownStates;

  /** The states on which the values depend. */
  public final int[] usedStates;

  /**
   * The instructions, in the form of {@link Code#values}, that depend on no state, input or time.
   */
  final int[] constants;

  /** The formulas, of which later nodes are not this program's, and what the writer found. */
  private final Tape tape;

  private final int sourceSize;
  private final int[] slots;
  private final int[] degrees;
  private final BitSet rows;
  private final int size;
  private final int[] numberSlots;
  private final double[] numbers;
  private final List<Tape.Node> leaves;
  private final int[] leafSlots;
  private final Lazy<KernelChoice> kernels;

  private FlatProgram(ProgramWriter writer, int[] roots) {
    tape = writer.source;
    sourceSize = writer.sourceSize;
    slots = writer.slots;
    degrees = writer.degrees;
    rows = writer.rows;
    size = writer.size;
    numberSlots = writer.numbers.keySet().stream().mapToInt(slot -> slot).toArray();
    numbers = Arrays.stream(numberSlots).mapToDouble(writer.numbers::get).toArray();
    leaves = writer.variables;
    leafSlots = writer.variableSlots;
    results = Arrays.stream(roots).map(this::slot).toArray();
    firstState = writer.firstState;
    states = writer.states;
    order = writer.order;
    time = writer.time;
    units = writer.units;
    inputs = writer.inputs.toArray(int[][]::new);
    delayed = writer.delayed.toArray(int[][]::new);
    code = writer.code;
    constants = writer.constants;
    kernels = new Lazy<>(() -> KernelChoice.of(code));
    usedStates = statesAmong(slots);
    int[] shown = statesAmong(results);
    shownStates = shown.length == results.length ? shown : new int[0];
  }

  /** A program for the values of some nodes. */
  public static FlatProgram ofValues(Tape tape, int[] roots, int states) {
    return new FlatProgram(
        new ProgramWriter(tape, new int[0], new int[0], roots, states, null, null), roots);
  }

  /** A program that is repeated. Generated code leaves no other value in the array than those. */
  public static FlatProgram ofRecurrence(Tape tape, Recurrence recurrence, int states) {
    int[] none = {};
    return new FlatProgram(
        new ProgramWriter(tape, none, none, recurrence.all(), states, null, recurrence), none);
  }

  /** A program for the series of the states and of some rows, and the values of further nodes. */
  public static FlatProgram ofFlow(Tape tape, int[] rates, int[] rows, int[] values, Setup setup) {
    return new FlatProgram(
        new ProgramWriter(tape, rates, rows, values, rates.length, setup, null), rates);
  }

  /** The length of an array to run in. */
  public int slots() {
    return size;
  }

  public KernelChoice kernels() {
    return kernels.get();
  }

  /** Whether a value can jump as the states move. */
  public boolean hasJumps() {
    return IntStream.range(0, sourceSize)
        .filter(i -> slot(i) >= 0 && tape.get(i).uses(Op.STATE))
        .mapToObj(i -> tape.get(i).op())
        .anyMatch(op -> op.switches() && op != Op.ABS && op != Op.MIN && op != Op.MAX);
  }

  private int[] statesAmong(int[] some) {
    return Arrays.stream(some)
        .filter(slot -> slot >= firstState && slot < row(states))
        .map(slot -> (slot - firstState) / (order + 1))
        .toArray();
  }

  public int row(int state) {
    return firstState + state * (order + 1);
  }

  /** An array to run in, with its constants worked out from those that the run supplies. */
  public double[] workspace(Variables variables) {
    double[] w = new double[size];
    for (int i = 0; i < numbers.length; i++) {
      w[numberSlots[i]] = numbers[i];
    }
    setVariables(w, variables);
    return w;
  }

  public void setVariables(double[] w, Variables variables) {
    for (int i = 0; i < leafSlots.length; i++) {
      Tape.Node leaf = leaves.get(i);
      w[leafSlots[i]] =
          leaf.op() == Op.LEVEL ? variables.level(leaf.key()) : variables.param(leaf.a());
    }
    Interpreter.evaluate(constants, w);
  }

  /** Writes by slot the nodes on another tape for the numbers, the arrays and the variables. */
  void copyConstantLeaves(Folding folding, Span span, int[] nodes) {
    for (int i = 0; i < numbers.length; i++) {
      nodes[numberSlots[i]] = folding.number(numbers[i], span);
    }
    for (int i = 0; i < leafSlots.length; i++) {
      nodes[leafSlots[i]] = folding.copy(leaves.get(i), 0, 0, 0);
    }
    for (int i = 0; i < sourceSize; i++) {
      if (slot(i) >= 0 && tape.get(i).op() == Op.ARRAY) {
        nodes[slot(i)] = folding.copy(tape.get(i), 0, 0, 0);
      }
    }
  }

  /** The first term whose value is not finite, if there is one. */
  public @Nullable Span undefinedTerm(double[] w) {
    int node = undefinedNode(w);
    return node < 0 ? null : tape.get(node).span();
  }

  /** Whether that term has merely overflowed, with arguments inside its domain. */
  public boolean hasOverflowed(double[] w) {
    int index = undefinedNode(w);
    if (index < 0 || tape.get(index).op().isLeaf()) {
      return true;
    }
    Tape.Node node = tape.get(index);
    return Double.isInfinite(w[slot(index)])
        && switch (node.op()) {
          case DIVIDE -> w[slot(node.b())] != 0;
          case POWER -> w[slot(node.a())] != 0;
          case ADD, SUBTRACT, MULTIPLY, EXP, EXPM1, SINH, COSH -> true;
          default -> false;
        };
  }

  /**
   * The quotient or function whose argument is relatively nearest to a point at which it has no
   * series, judged by how fast its own series grows. Null if the formulas are polynomials.
   */
  public @Nullable Span steepestTerm(double[] w) {
    Span steepest = null;
    double most = 0;
    for (int i = 0; i < sourceSize; i++) {
      Tape.Node node = tape.get(i);
      if (hasSingularPoints(node.op()) && slot(i) >= 0 && rows.get(i) && degree(i) > 1) {
        double growth = Math.abs(w[slot(i) + 2] / w[slot(i) + 1]);
        if (growth > 2 * most) {
          most = growth;
          steepest = node.span();
        }
      }
    }
    return steepest;
  }

  public static boolean hasSingularPoints(Op op) {
    return switch (op) {
      case DIVIDE, POWER, LOG, LOG1P, LOG2, LOG10, SQRT, TAN, COT, ASIN, ACOS, ACOSH, ATANH -> true;
      default -> false;
    };
  }

  public int slot(int node) {
    return slots[node];
  }

  public int degree(int node) {
    return degrees[node];
  }

  private int undefinedNode(double[] w) {
    for (int i = 0; i < sourceSize; i++) {
      if (slot(i) >= 0 && !Double.isFinite(w[slot(i)])) {
        return i;
      }
    }
    return -1;
  }
}
