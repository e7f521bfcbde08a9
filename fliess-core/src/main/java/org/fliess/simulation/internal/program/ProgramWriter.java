package org.fliess.simulation.internal.program;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.fliess.model.internal.tape.Formulas;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Tape;
import org.fliess.model.internal.taylor.TaylorProgram;
import org.jspecify.annotations.Nullable;

/**
 * Lays out the slots of a {@link FlatProgram}, and writes the Taylor recurrences as its {@link
 * Code}. It knows the degree in time of each node, and leaves out the terms that are zero by that.
 */
final class ProgramWriter {
  final Tape source;
  final int sourceSize;
  final int states;
  final int order;
  final int time;
  final int units;
  final int firstState;
  final List<int[]> inputs = new ArrayList<>();
  final List<int[]> delayed = new ArrayList<>();
  final Code code;
  final int[] constants;
  final List<Tape.Node> variables;
  final int[] variableSlots;

  /** The plain numbers, by slot. */
  final Map<Integer, Double> numbers;

  /** The slots that have been given out. */
  int size;

  /** By node: where its value is, or -1; and its degree, which is 0 if only the value is needed. */
  int[] slots = {};

  int[] degrees = {};

  /** The nodes, other than leaves, of which all coefficients are kept. */
  final BitSet rows = new BitSet();

  /** The source, and for a series the derivatives of its functions too. */
  private final Tape tape;

  private final @Nullable TaylorProgram taylor;
  private final @Nullable Setup setup;
  private final BitSet moving = new BitSet();

  /** For a function, the node of its derivative; for a quotient, that of one over its divisor. */
  private final Map<Integer, Integer> helpers = new HashMap<>();

  /** For the argument a of a function, the row of k·a_k, less one since it has no order 0. */
  private final Map<Integer, Integer> weighted = new HashMap<>();

  private final Map<Double, Integer> literals = new HashMap<>();
  private final int[] scratch;

  /** The nodes whose degrees have been found. */
  private int withDegree;

  /** Without a setup, no series is wanted. A recurrence keeps only the values asked for. */
  ProgramWriter(
      Tape source,
      int[] rates,
      int[] keptRows,
      int[] values,
      int states,
      @Nullable Setup setup,
      @Nullable Recurrence recurrence) {
    this.source = source;
    taylor = setup == null ? null : new TaylorProgram(source);
    tape = taylor == null ? source : taylor.tape;
    sourceSize = source.size();
    this.setup = setup;
    this.states = states;
    order = setup == null ? 0 : setup.order();
    Arrays.stream(keptRows).forEach(rows::set);
    findMoving(rates, keptRows);
    findDegrees();
    int[] reciprocals = helpers.values().stream().mapToInt(this::withoutSign).toArray();
    boolean[] needed = tape.needed(moving.stream().toArray(), reciprocals, values);

    literal(1);
    literal(-1);
    for (int k = 2; k < order; k++) {
      literal(k);
      literal(1.0 / k);
      literal(-1.0 / k);
    }
    time = take(2);
    units = take(order);
    firstState = take(states * (order + 1));
    slots = new int[needed.length];
    BitSet passing = new BitSet();
    for (int i = 0; recurrence != null && i < needed.length; i++) {
      passing.set(i, needed[i] && !tape.get(i).op().isLeaf() && !tape.get(i).isConstant());
    }
    Arrays.stream(values).forEach(passing::clear);
    Arrays.setAll(slots, i -> needed[i] && !passing.get(i) ? place(i) : -1);
    int firstPassing = size;
    passing.stream().forEach(i -> slots[i] = place(i));
    int[] supplied =
        IntStream.range(0, needed.length)
            .filter(
                i -> needed[i] && (tape.get(i).op() == Op.VARYING || tape.get(i).op() == Op.LEVEL))
            .toArray();
    variableSlots = Tape.select(slots, supplied);
    variables = Arrays.stream(supplied).mapToObj(tape::get).toList();
    constants = values(true);
    int[] valueList = values(false);
    moving.stream()
        .filter(this::isFunction)
        .map(i -> tape.get(i).a())
        .filter(a -> degrees[a] > 1)
        .forEach(a -> weighted.computeIfAbsent(a, node -> take(degrees[node]) - 1));
    int firstScratch = recurrence == null ? size : firstPassing;
    scratch = new int[needed.length];
    moving.stream().filter(i -> !hasRow(i)).forEach(i -> scratch[i] = take(1));
    take(1);
    code =
        new Code(
            valueList,
            stages(rates),
            order,
            firstScratch,
            recurrence == null ? null : recurrence.select(slots));
    numbers = new HashMap<>();
    literals.forEach((value, slot) -> numbers.put(slot, value));
    for (int i = 0; i < needed.length; i++) {
      if (needed[i] && tape.get(i).op() == Op.NUMBER) {
        numbers.put(slots[i], tape.get(i).number().doubleValue());
      } else if (needed[i] && tape.get(i).op() == Op.ARRAY) {
        double[] array = tape.get(i).array();
        for (int k = 0; k < array.length; k++) {
          numbers.put(slots[i] + k, array[k]);
        }
      }
    }
  }

  /** All the stages, or for a large program only until two of them foretell the last. */
  private int[][] stages(int[] rates) {
    int[][] stages = new int[order][];
    int[] last = order == 0 ? new int[0] : stage(order - 1, rates);
    boolean large = last.length / Code.STAGE_WIDTH > KernelChoice.MOST_WORK / Math.max(1, order);
    for (int k = 0; k < order; k++) {
      stages[k] = k == order - 1 ? last : stage(k, rates);
      if (large
          && k > 2
          && stages[k - 1].length == last.length
          && Arrays.equals(last, Code.beyond(stages[k - 1], stages[k], order - 1 - k))) {
        return Arrays.copyOf(stages, k + 1);
      }
    }
    return stages;
  }

  /** Whether all the coefficients of a node are kept, and not just the latest. */
  private boolean hasRow(int node) {
    return rows.get(node) || tape.get(node).op().isLeaf();
  }

  private void findMoving(int[] rates, int[] keptRows) {
    Deque<Integer> pending = new ArrayDeque<>();
    IntStream.concat(Arrays.stream(rates), Arrays.stream(keptRows)).forEach(pending::push);
    while (!pending.isEmpty()) {
      int index = pending.pop();
      findDegrees();
      Tape.Node node = tape.get(index);
      if (moving.get(index)) {
        continue;
      }
      moving.set(index);
      if (degrees[index] == 0 || node.op().isLeaf()) {
        continue;
      }
      pending.push(node.a());
      pending.push(node.b());
      if (node.op() == Op.DIVIDE) {
        helpers.put(index, new Formulas(tape, node.span()).reciprocal(node.b()));
        rows.set(node.b());
        rows.set(index, rows.get(index) || degrees[node.b()] > 0);
      } else if (node.op() == Op.MULTIPLY && degrees[node.a()] > 0 && degrees[node.b()] > 0) {
        rows.set(node.a());
        rows.set(node.b());
      } else if (isFunction(index)) {
        int derivative = Objects.requireNonNull(taylor).derivative(index);
        helpers.put(index, derivative);
        pending.push(withoutSign(derivative));
        rows.set(withoutSign(derivative));
        rows.set(index);
        rows.set(node.a(), rows.get(node.a()) || degrees[node.a()] == 1);
      }
    }
  }

  private void findDegrees() {
    if (degrees.length < tape.size()) {
      degrees = Arrays.copyOf(degrees, Math.max(tape.size(), 2 * degrees.length));
    }
    for (; withDegree < tape.size(); withDegree++) {
      Tape.Node node = tape.get(withDegree);
      degrees[withDegree] = setup == null ? 0 : Math.min(order - 1, degree(node, setup));
    }
  }

  private int degree(Tape.Node node, Setup setup) {
    return switch (node.op()) {
      case NUMBER, PI, VARYING, LEVEL, ARRAY, EXCESS -> 0;
      case TIME -> 1;
      case STATE -> order;
      case INPUT -> Math.max(0, setup.inputDegree() - node.a() / setup.channels());
      case DELAYED -> Setup.FITTED_DEGREE;
      case ADD, SUBTRACT, NEGATE -> Math.max(degrees[node.a()], degrees[node.b()]);
      case MULTIPLY -> degrees[node.a()] + degrees[node.b()];
      case DIVIDE -> degrees[node.b()] == 0 ? degrees[node.a()] : order;
      default -> degrees[node.a()] == 0 ? 0 : order;
    };
  }

  private boolean isFunction(int node) {
    return degrees[node] > 0
        && switch (tape.get(node).op()) {
          case TIME, STATE, INPUT, DELAYED, ADD, SUBTRACT, NEGATE, MULTIPLY, DIVIDE -> false;
          default -> true;
        };
  }

  private int withoutSign(int node) {
    return tape.get(node).op() == Op.NEGATE ? tape.get(node).a() : node;
  }

  private int place(int index) {
    Tape.Node node = tape.get(index);
    if (node.op() == Op.TIME || node.op() == Op.STATE) {
      return node.op() == Op.TIME ? time : firstState + node.a() * (order + 1);
    } else if (node.op() == Op.ARRAY) {
      return take(node.array().length);
    }
    int slot = take(hasRow(index) ? degrees[index] + 1 : 1);
    if (node.op() == Op.INPUT || node.op() == Op.DELAYED) {
      (node.op() == Op.INPUT ? inputs : delayed).add(new int[] {node.a(), slot, degrees[index]});
    }
    return slot;
  }

  /** A sine and a cosine of one argument are one instruction, where the first of them stands. */
  private int[] values(boolean constant) {
    IntStream.Builder list = IntStream.builder();
    Map<Integer, int[]> pairs = new HashMap<>();
    for (int i = 0; i < slots.length; i++) {
      Tape.Node node = tape.get(i);
      if (slots[i] >= 0 && (node.op() == Op.SIN || node.op() == Op.COS) && !node.isConstant()) {
        pairs.computeIfAbsent(node.a(), a -> new int[] {-1, -1})[node.op() == Op.SIN ? 0 : 1] =
            slots[i];
      }
    }
    for (int i = 0; i < slots.length; i++) {
      Tape.Node node = tape.get(i);
      if (slots[i] < 0 || node.op().isLeaf() || node.isConstant() != constant) {

        continue;
      }
      if (constant || (node.op() != Op.SIN && node.op() != Op.COS)) {
        list.add(Code.operation(node.op())).add(slots[i]).add(slots[node.a()]).add(slots[node.b()]);
      } else if (pairs.containsKey(node.a())) {
        int[] pair = pairs.remove(node.a());
        list.add(Code.SINE_AND_COSINE)
            .add(pair[0] < 0 ? take(1) : pair[0])
            .add(slots[node.a()])
            .add(pair[1] < 0 ? take(1) : pair[1]);
      }
    }
    return list.build().toArray();
  }

  private int[] stage(int k, int[] rates) {
    IntStream.Builder list = IntStream.builder();
    BitSet weighed = new BitSet();
    for (int i = moving.nextSetBit(0); i >= 0 && k > 0; i = moving.nextSetBit(i + 1)) {
      if (k <= degrees[i] && !tape.get(i).op().isLeaf()) {
        recur(list, i, k, weighed);
      }
    }
    for (int i = 0; i < rates.length; i++) {
      int next = firstState + i * (order + 1) + k + 1;
      if (k <= degrees[rates[i]]) {
        emit(list, Code.MULTIPLY, next, at(rates[i], k), units + k);
      }
    }
    return list.build().toArray();
  }

  private void recur(IntStream.Builder list, int index, int k, BitSet weighed) {
    Tape.Node node = tape.get(index);
    int f = at(index, k);
    int a = node.a();
    int b = node.b();
    switch (node.op()) {
      case NEGATE -> emit(list, Code.MULTIPLY, f, at(a, k), literal(-1));
      case ADD, SUBTRACT -> {
        if (k > degrees[a] || k > degrees[b]) {
          boolean negated = k > degrees[a] && node.op() == Op.SUBTRACT;
          emit(list, Code.MULTIPLY, f, at(k > degrees[a] ? b : a, k), literal(negated ? -1 : 1));
        } else {
          emit(list, Code.operation(node.op()), f, at(a, k), at(b, k));
        }
      }
      case MULTIPLY -> {
        int first = Math.max(0, k - degrees[b]);
        int count = Math.min(k, degrees[a]) - first + 1;
        int kind = count == 1 ? Code.MULTIPLY : a == b ? Code.SQUARE : Code.CONVOLVE;
        emit(list, kind, f, at(a, first), at(b, k - first), count, Code.ONE);
      }
      case DIVIDE -> {
        // f_k = (a_k - Σ b_j f_(k-j)) / b_0 over j from 1.
        int inverse = slots[Objects.requireNonNull(helpers.get(index))];
        int rest = degrees[b] == 0 ? at(a, k) : size - 1;
        if (degrees[b] > 0) {
          int scale = k > degrees[a] ? literal(-1) : Code.ONE;
          sum(list, rest, at(b, 1), at(index, k - 1), Math.min(k, degrees[b]), scale);
        }
        if (degrees[b] > 0 && k <= degrees[a]) {
          emit(list, Code.SUBTRACT, rest, at(a, k), rest);
        }
        emit(list, Code.MULTIPLY, f, rest, inverse);
      }
      default -> {
        // f_k = Σ j a_j d_(k-j) / k over j from 1, where d is the function's derivative.
        int row = weighted.getOrDefault(a, slots[a]);
        if (degrees[a] > 1 && k <= degrees[a] && !weighed.get(a)) {
          weighed.set(a);
          emit(list, Code.MULTIPLY, row + k, at(a, k), literal(k));
        }
        int signed = Objects.requireNonNull(helpers.get(index));
        int d = withoutSign(signed);
        sum(
            list,
            f,
            row + 1,
            at(d, k - 1),
            Math.min(k, degrees[a]),
            literal((d == signed ? 1.0 : -1.0) / k));
      }
    }
  }

  private static void sum(IntStream.Builder list, int result, int a, int b, int count, int scale) {
    if (count > 1) {
      emit(list, Code.CONVOLVE, result, a, b, count, scale);
    } else {
      emit(list, Code.MULTIPLY, result, a, scale);
      emit(list, Code.MULTIPLY, result, result, b);
    }
  }

  private static void emit(IntStream.Builder list, int kind, int result, int a, int b) {
    emit(list, kind, result, a, b, 0, 0);
  }

  private static void emit(
      IntStream.Builder list, int kind, int result, int a, int b, int count, int scale) {
    list.add(kind).add(result).add(a).add(b).add(count).add(scale);
  }

  private int at(int node, int k) {
    return k == 0 || hasRow(node) ? slots[node] + k : scratch[node];
  }

  private int literal(double value) {
    return literals.computeIfAbsent(value, unused -> take(1));
  }

  private int take(int count) {
    size += count;
    return size - count;
  }
}
