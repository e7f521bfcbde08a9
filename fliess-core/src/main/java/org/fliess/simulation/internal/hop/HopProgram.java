package org.fliess.simulation.internal.hop;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.fliess.model.internal.tape.Folding;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Span;
import org.fliess.model.internal.tape.Tape;
import org.fliess.simulation.internal.piece.Guard;
import org.fliess.simulation.internal.piece.LoopPrograms;
import org.fliess.simulation.internal.piece.Piece;
import org.fliess.simulation.internal.piece.Problem;
import org.fliess.simulation.internal.program.FlatProgram;
import org.fliess.simulation.internal.program.Recurrence;
import org.fliess.simulation.internal.program.Tracing;
import org.fliess.simulation.internal.step.State;
import org.fliess.simulation.internal.step.TaylorStep;
import org.jspecify.annotations.Nullable;

/**
 * One hop as a {@link Recurrence}: the ticks that are due, a Taylor step of a fixed order to the
 * next stop, and the margins that judge it. It reads the columns of a {@link Stops} table, and
 * writes the states after the ticks. The first margins are the states', and the others keep the hop
 * clear of switches and of steep exponentials.
 *
 * <p>The program's own states are the piece's, then the floor of each, then the rounding of each
 * rate, and then all else that is given. Thread-safe once it is made.
 */
final class HopProgram {
  /** Past so many operations, what a step costs besides them no longer matters. */
  private static final int MOST_WORK = 2000;

  private static final Map<Piece, Map<List<Number>, Optional<HopProgram>>> KNOWN =
      Collections.synchronizedMap(new WeakHashMap<>());

  final FlatProgram program;

  /**
   * The values of functions that a hop takes over from the end of the last: their slots in the
   * piece's program, and in this one.
   */
  final int[] carriedFrom;

  final int[] carriedTo;

  /** The slots of the margins that are not the states'. */
  final int[] limits;

  private final Folding folding = new Folding();
  private final FlatProgram source;
  private final Span span;
  private final Tracing trace;
  private final int order;
  private int leaves;

  private HopProgram(Problem problem, Piece piece, int order, double tolerance) {
    this.order = order;
    source = piece.program;
    span = piece.tape.get(piece.rateNodes[0]).span();
    int n = source.states;
    int channels = problem.setup.channels();
    List<Integer> before = leaves(n);
    List<Integer> floors = leaves(n);
    List<Integer> noises = leaves(n);
    List<Integer> read = leaves(Stops.columns(problem));
    Map<Integer, Integer> carried = new TreeMap<>();
    trace =
        new Tracing(
            source, folding, span, slot -> leaf(carried.computeIfAbsent(slot, s -> leaves++)));

    List<Integer> states = new ArrayList<>(before);
    for (int u = 0; u < problem.loop.updates.size(); u++) {
      int due = read.get(Stops.INPUTS + 2 * channels + u);
      tick(problem.loop.updates.get(u), due, read, states);
    }
    BitSet jumping = new BitSet();
    for (int i = 0; i < n; i++) {
      jumping.set(source.row(i), !states.get(i).equals(before.get(i)));
    }
    Arrays.stream(source.inputs).forEach(input -> jumping.set(input[1]));
    start(trace, source, read, states);
    trace.values(jumping);
    trace.stages(order);

    List<Integer> ends = IntStream.range(0, n).mapToObj(i -> atEnd(source.row(i), order)).toList();
    int[] slopes = IntStream.range(0, n).map(this::slope).toArray();
    int[] rooms = IntStream.range(0, n).map(i -> room(source.row(i), tolerance)).toArray();
    List<Integer> clearances = clearances(piece);
    int length = read.get(Stops.LENGTH);
    IntStream.range(0, n).forEach(i -> trace.set(source.row(i), ends.get(i)));
    trace.set(source.time, apply(Op.ADD, read.get(Stops.TIME), length));
    for (int[] input : source.inputs) {
      trace.set(input[1], atEnd(input[1], input[2]));
    }
    trace.values();

    List<Integer> margins = new ArrayList<>();
    double weight = 1 / TaylorStep.allowedDefect(order, tolerance);
    for (int i = 0; i < n; i++) {
      int miss = size(less(slopes[i], apply(Op.MULTIPLY, length, trace.get(source.results[i]))));
      int defect = less(miss, apply(Op.MULTIPLY, length, noises.get(i)));
      boolean held = folding.value(slopes[i]) == 0 && folding.value(miss) == 0;
      margins.add(
          held ? rooms[i] : less(apply(Op.ADD, rooms[i], floors.get(i)), times(weight, defect)));
    }
    margins.addAll(clearances);
    Arrays.stream(piece.guards).map(this::signed).forEach(margins::add);
    List<Integer> from = new ArrayList<>(ends);
    List<Integer> to = new ArrayList<>(before);
    carried.forEach(
        (slot, state) -> {
          from.add(trace.get(slot));
          to.add(leaf(state));
        });
    program =
        FlatProgram.ofRecurrence(
            folding.tape, new Recurrence(read, states, margins, from, to), leaves);
    carriedFrom = Tape.array(List.copyOf(carried.keySet()));
    carriedTo = carried.values().stream().mapToInt(program::row).toArray();
    limits = margins.stream().skip(n).mapToInt(program::slot).toArray();
  }

  /** Null if the piece is too large. */
  static @Nullable HopProgram of(Problem problem, Piece piece, int order, double tolerance) {
    return KNOWN
        .computeIfAbsent(piece, unused -> new ConcurrentHashMap<>())
        .computeIfAbsent(
            List.of(order, tolerance),
            unused ->
                piece.program.kernels().isLarge() || piece.program.code.work(order) > MOST_WORK
                    ? Optional.empty()
                    : Optional.of(new HopProgram(problem, piece, order, tolerance)))
        .orElse(null);
  }

  /** Lets an update act on the states where a column is 1, and not where it is 0. */
  private void tick(
      LoopPrograms.Assignments update, int due, List<Integer> read, List<Integer> states) {
    FlatProgram values = update.values();
    Tracing own = new Tracing(values, folding, span, slot -> number(0));
    start(own, values, read, states);
    own.values();
    for (int j = 0; j < update.targets().length; j++) {
      int kept = apply(Op.MULTIPLY, less(number(1), due), states.get(update.targets()[j]));
      states.set(
          update.targets()[j],
          apply(Op.ADD, apply(Op.MULTIPLY, due, own.get(values.results[j])), kept));
    }
  }

  private static void start(
      Tracing tracing, FlatProgram traced, List<Integer> read, List<Integer> states) {
    for (int i = 0; i < states.size(); i++) {
      tracing.set(traced.row(i), states.get(i));
    }
    tracing.set(traced.time, read.get(Stops.TIME));
    tracing.set(traced.time + 1, read.get(Stops.LENGTH));
    for (int[] input : traced.inputs) {
      for (int k = 0; k <= input[2]; k++) {
        tracing.set(input[1] + k, read.get(Stops.INPUTS + 2 * input[0] + k));
      }
    }
  }

  /**
   * A guard whose series is cut off may go half its way to zero, and an exponent a quarter of its
   * size, and 1 more.
   */
  private List<Integer> clearances(Piece piece) {
    List<Integer> all = new ArrayList<>();
    for (Guard guard : piece.guards) {
      int motion = motion(guard.slot(), guard.degree());
      all.add(less(signed(guard), guard.degree() < order ? motion : times(2, motion)));
    }
    for (Piece.Row row : piece.exponents) {
      int reach = apply(Op.ADD, number(1), times(0.25, size(trace.get(row.slot()))));
      all.add(less(reach, motion(row.slot(), row.degree())));
    }
    return all;
  }

  /** A state's size, less its last two terms over what {@code StepSize} allows them. */
  private int room(int row, double tolerance) {
    int size = apply(Op.ADD, size(trace.get(row)), size(trace.get(row + 1)));
    int earlier = times(Math.pow(tolerance, 1.0 / order - 1), size(trace.get(row + order - 1)));
    return less(less(size, earlier), times(1 / tolerance, size(trace.get(row + order))));
  }

  /** The value comes last, so that the sum is rounded to it only once. */
  private int atEnd(int row, int degree) {
    int change = trace.sum(IntStream.rangeClosed(row + 1, row + degree).map(trace::get));
    return apply(Op.ADD, trace.get(row), change);
  }

  private int slope(int state) {
    return trace.sum(
        IntStream.rangeClosed(1, order).map(k -> times(k, trace.get(source.row(state) + k))));
  }

  /** A bound on how far a row moves. It is never quite zero, so that a guard at zero fails. */
  private int motion(int row, int degree) {
    IntStream terms = IntStream.rangeClosed(row + 1, row + Math.min(degree, order - 1));
    return apply(
        Op.ADD, trace.sum(terms.map(slot -> size(trace.get(slot)))), number(State.SMALLEST));
  }

  private List<Integer> leaves(int count) {
    leaves += count;
    return IntStream.range(leaves - count, leaves).mapToObj(this::leaf).toList();
  }

  private int leaf(int state) {
    return folding.tape.leaf(Op.STATE, state, span);
  }

  private int signed(Guard guard) {
    return times(guard.sign(), trace.get(guard.slot()));
  }

  private int size(int node) {
    return apply(Op.ABS, node, node);
  }

  private int times(double factor, int node) {
    return apply(Op.MULTIPLY, node, number(factor));
  }

  private int less(int a, int b) {
    return apply(Op.SUBTRACT, a, b);
  }

  private int number(double value) {
    return folding.number(value, span);
  }

  private int apply(Op op, int a, int b) {
    return folding.apply(op, a, b, span);
  }
}
