package org.fliess.simulation.internal.piece;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.fliess.model.internal.tape.Derivatives;
import org.fliess.model.internal.tape.Folding;
import org.fliess.model.internal.tape.LinearSolution;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Span;
import org.fliess.model.internal.tape.Tape;
import org.fliess.simulation.internal.piece.Switches.Contact;
import org.fliess.simulation.internal.program.Setup;
import org.fliess.simulation.internal.rewrite.Sum;

/**
 * Filippov's motion along surfaces that hold it. With f the rates below all of them and f_j those
 * with contact j raised, the rates are f + Σ λ_j (f_j − f), and the shares λ_j are those that keep
 * each switching function at zero. If no switch shows in a function's rate, that rate is kept at
 * zero too, and so on: this is sliding of a higher order. With no such surface the rates are f.
 */
final class Sliding {
  /** The highest order of sliding. Each further one makes the formulas several times as long. */
  private static final int HIGHEST_ORDER = 4;

  final List<Contact> contacts = new ArrayList<>();
  final int[] rates;

  /** For each contact, the nodes that are held at zero: its function and some of its rates. */
  final List<List<Integer>> held = new ArrayList<>();

  /** For each contact λ, which must stay from 0 to 1, or within its disc. */
  final int[] shares;

  /** For each contact, how much its switch raises the last of those rates; it must be negative. */
  final int[] effects;

  private final Switches switches;
  private final Folding folding;
  private final Setup setup;
  private final int[] below;

  /** For each contact f_j − f. */
  private final List<int[]> pushes = new ArrayList<>();

  /** The shares that act. Those of a disc that cannot hold are cut to its edge. */
  private final int[] acting;

  Sliding(Problem problem, Switches switches) {
    int[] roots = problem.rates;
    this.switches = switches;
    folding = switches.folding;
    setup = problem.setup;
    below = switches.rates(roots, null);
    for (List<Contact> next = nextContacts(); !next.isEmpty(); next = nextContacts()) {
      contacts.addAll(next);
      next.forEach(
          contact -> pushes.add(differences(switches.rates(roots, contact), below, contact)));
    }
    int count = contacts.size();
    int[][] matrix = new int[count][];
    int[] right = new int[count];
    for (int i = 0; i < count; i++) {
      List<Integer> chain = new ArrayList<>();
      int function = contacts.get(i).function();
      do {
        chain.add(function);
        matrix[i] = slopes(function, pushes);
        function = rate(function);
      } while (chain.size() < HIGHEST_ORDER && Arrays.stream(matrix[i]).allMatch(this::isZero));
      held.add(chain);
      right[i] = folding.apply(Op.NEGATE, function, span(i));
    }
    effects = IntStream.range(0, count).map(i -> matrix[i][i]).toArray();
    shares = solve(matrix, right);
    acting = IntStream.range(0, count).map(this::actingShare).toArray();
    rates = moved(below, pushes, acting);
    fixedStates().forEach(fixed -> rates[fixed.state()] = folding.number(0, span(0)));
  }

  /** The same blend of the outputs, so that one such as a friction force has its true value. */
  int[] outputs(int[] roots) {
    int[] lower = switches.outputs(roots, null);
    return moved(
        lower,
        contacts.stream().map(c -> differences(switches.outputs(roots, c), lower, c)).toList(),
        acting);
  }

  /** The squared length of a disc's shares. */
  int load(Surface disc) {
    int sum = folding.number(0, disc.term());
    for (int j = 0; j < shares.length; j++) {
      if (contacts.get(j).surface().key() == disc.key()) {
        int square = folding.apply(Op.MULTIPLY, shares[j], shares[j], span(j));
        int weight = folding.number(contacts.get(j).weight(), span(j));
        sum =
            folding.apply(
                Op.ADD, sum, folding.apply(Op.MULTIPLY, weight, square, span(j)), span(j));
      }
    }
    return sum;
  }

  /** For each state, the sum of the sizes of the pushes on it. None if nothing slides. */
  int[] forces() {
    int[] sums = new int[contacts.isEmpty() ? 0 : below.length];
    for (int i = 0; i < sums.length; i++) {
      sums[i] = folding.number(0, span(0));
      for (int[] push : pushes) {
        sums[i] =
            isZero(push[i])
                ? sums[i]
                : folding.apply(Op.ADD, sums[i], folding.apply(Op.ABS, push[i], span(0)), span(0));
      }
    }
    return sums;
  }

  /** Whether the errors of a step can move something that is held. */
  boolean drifts() {
    return fixedStates().size() < held.stream().mapToInt(List::size).sum();
  }

  /**
   * The states after one step of Newton's method towards the surfaces. They move as rapid switching
   * would move them: along each push, and for a higher order along what the motion makes of that.
   * None if no surface holds, or if one is breaking away.
   */
  int[] corrected() {
    if (contacts.isEmpty() || contacts.stream().anyMatch(this::breaksAway)) {
      return new int[0];
    }
    List<int[]> directions = new ArrayList<>();
    for (int j = 0; j < contacts.size(); j++) {
      int first = directions.size();
      directions.add(pushes.get(j));
      for (int k = 1; k < held.get(j).size(); k++) {
        directions.add(first, along(below, directions.get(first)));
      }
    }
    int[] misses = held.stream().flatMap(List::stream).mapToInt(Integer::intValue).toArray();
    int[][] matrix =
        Arrays.stream(misses).mapToObj(node -> slopes(node, directions)).toArray(int[][]::new);
    Arrays.setAll(misses, i -> folding.apply(Op.NEGATE, misses[i], span(0)));
    int[] states =
        IntStream.range(0, setup.states())
            .map(i -> folding.tape.leaf(Op.STATE, i, span(0)))
            .toArray();
    int[] corrected = moved(states, directions, solve(matrix, misses));
    fixedStates().forEach(fixed -> corrected[fixed.state()] = fixed.value());
    return corrected;
  }

  private List<Surfaces.FixedState> fixedStates() {
    List<Surfaces.FixedState> all = new ArrayList<>();
    for (int j = 0; j < contacts.size(); j++) {
      for (int node : breaksAway(contacts.get(j)) ? List.<Integer>of() : held.get(j)) {
        Optional.ofNullable(switches.shapes.fixedState(node)).ifPresent(all::add);
      }
    }
    return all;
  }

  boolean breaksAway(Contact contact) {
    return switches.side(contact.surface()) == Side.ON;
  }

  private int actingShare(int j) {
    return breaksAway(contacts.get(j))
        ? folding.apply(
            Op.DIVIDE,
            shares[j],
            folding.apply(Op.SQRT, load(contacts.get(j).surface()), span(j)),
            span(j))
        : shares[j];
  }

  /** Those of the first surface that holds and has not been dealt with. */
  private List<Contact> nextContacts() {
    return switches.surfaces.values().stream()
        .map(switches::contacts)
        .filter(found -> !found.isEmpty() && !contacts.contains(found.get(0)))
        .findFirst()
        .orElse(List.of());
  }

  private int[] differences(int[] upper, int[] lower, Contact contact) {
    int zero = folding.number(0, contact.surface().term());
    return IntStream.range(0, upper.length)
        .map(
            i ->
                upper[i] == lower[i]
                    ? zero
                    : Sum.difference(folding, upper[i], lower[i], contact.surface().term()))
        .toArray();
  }

  private int[] solve(int[][] matrix, int[] right) {
    if (right.length > 1
        && Arrays.stream(matrix).flatMapToInt(Arrays::stream).allMatch(folding::isNumber)) {
      // As for friction between masses. Formulas for the elimination would be long and of no use.
      DMatrixRMaj inverse =
          new DMatrixRMaj(
              Arrays.stream(matrix)
                  .map(row -> Arrays.stream(row).mapToDouble(folding::value).toArray())
                  .toArray(double[][]::new));
      if (CommonOps_DDRM.invert(inverse) && !MatrixFeatures_DDRM.hasUncountable(inverse)) {
        List<int[]> columns =
            IntStream.range(0, right.length)
                .mapToObj(
                    j ->
                        IntStream.range(0, right.length)
                            .map(i -> folding.number(inverse.get(i, j), span(0)))
                            .toArray())
                .toList();
        return moved(
            Arrays.stream(right).map(unused -> folding.number(0, span(0))).toArray(),
            columns,
            right);
      }
    }
    int[] units =
        IntStream.range(0, right.length)
            .map(i -> isZero(matrix[i][i]) ? folding.number(1, span(0)) : matrix[i][i])
            .toArray();
    return right.length == 0 ? right : new LinearSolution(folding, matrix, right, units, span(0)).x;
  }

  /** The derivative in time of a node, under the rates below. */
  private int rate(int function) {
    Sum sum = Sum.of(folding, function);
    if (isLinear(sum)) {
      return linearRate(sum, below);
    }
    return derivatives(
        new int[] {function},
        leaf -> leaf.op() == Op.STATE ? below[leaf.a()] : Variations.rate(setup, folding, leaf))[0];
  }

  /** The derivatives of one node in several directions of the states. */
  private int[] slopes(int node, List<int[]> directions) {
    Sum sum = Sum.of(folding, node);
    return directions.stream()
        .mapToInt(
            direction ->
                isLinear(sum) ? linearRate(sum, direction) : along(new int[] {node}, direction)[0])
        .toArray();
  }

  private boolean isLinear(Sum sum) {
    return sum.isFinite()
        && sum.moving(folding.tape).stream()
            .allMatch(term -> folding.tape.get(term).op() == Op.STATE);
  }

  /** The derivative of a sum of states, which needs no pass over the tape. */
  private int linearRate(Sum sum, int[] direction) {
    SortedMap<Integer, Double> terms = new TreeMap<>();
    for (int state : sum.moving(folding.tape)) {
      terms.merge(
          direction[folding.tape.get(state).a()],
          sum.terms().getOrDefault(state, 0.0),
          Double::sum);
    }
    return new Sum(terms, 0).write(folding, span(0));
  }

  private int[] along(int[] nodes, int[] direction) {
    return derivatives(
        nodes,
        leaf ->
            leaf.op() == Op.STATE && !isZero(direction[leaf.a()])
                ? direction[leaf.a()]
                : Derivatives.ZERO);
  }

  private int[] derivatives(int[] nodes, ToIntFunction<Tape.Node> seeds) {
    Tape tape = folding.tape;
    int[] slopes =
        Tape.select(
            Derivatives.along(tape, tape.needed(nodes), leaf -> seeds.applyAsInt(tape.get(leaf))),
            nodes);
    Arrays.setAll(
        slopes, i -> slopes[i] == Derivatives.ZERO ? folding.number(0, span(0)) : slopes[i]);
    return Tape.select(tape.rewrite(tape.needed(slopes), folding::copy), slopes);
  }

  /** start + Σ amount·direction. */
  private int[] moved(int[] start, List<int[]> directions, int[] amounts) {
    int[] sum = start.clone();
    for (int j = 0; j < amounts.length; j++) {
      Span span = span(Math.min(j, contacts.size() - 1));
      for (int i = 0; i < sum.length; i++) {
        sum[i] =
            isZero(directions.get(j)[i])
                ? sum[i]
                : folding.apply(
                    Op.ADD,
                    sum[i],
                    folding.apply(Op.MULTIPLY, amounts[j], directions.get(j)[i], span),
                    span);
      }
    }
    return sum;
  }

  private boolean isZero(int node) {
    return folding.value(node) == 0;
  }

  private Span span(int contact) {
    return contacts.get(contact).surface().term();
  }
}
