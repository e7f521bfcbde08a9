package org.fliess.simulation.internal.piece;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fliess.model.internal.tape.Folding;
import org.fliess.model.internal.tape.Implicit;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Tape;
import org.fliess.simulation.internal.program.Setup;

/**
 * The nodes of all that a run works out.
 *
 * @param timings for each update, its period and its first time; unused ones are 0
 * @param conditions for each update, its condition; that of a tick is 0
 * @param assigned for each update, the new value of each state that it assigns, in the states
 *     before it
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
record RunFormulas(
    int[] initial,
    int[] rates,
    int[] outputs,
    int[] timings,
    int[] conditions,
    int[] lags,
    int[] histories,
    List<int[]> assigned,
    List<Implicit> implicit) {
  int[][] all() {
    return Stream.concat(
            Stream.of(initial, rates, outputs, timings, conditions, lags, histories),
            Stream.concat(assigned.stream(), implicit.stream().map(Implicit::roots)))
        .toArray(int[][]::new);
  }

  RunFormulas map(UnaryOperator<int[]> change) {
    return new RunFormulas(
        change.apply(initial),
        change.apply(rates),
        change.apply(outputs),
        change.apply(timings),
        change.apply(conditions),
        change.apply(lags),
        change.apply(histories),
        assigned.stream().map(change).toList(),
        implicit.stream().map(block -> block.map(change)).toList());
  }

  RunFormulas select(int[] byNode) {
    return map(nodes -> Tape.select(byNode, nodes));
  }

  /** With each unknown as a further state, which starts at its guess and follows its root. */
  RunFormulas withUnknowns(Setup setup, Folding folding) {
    List<Integer> starts = new ArrayList<>(IntStream.of(initial).boxed().toList());
    List<Integer> all = new ArrayList<>(IntStream.of(rates).boxed().toList());
    IntUnaryOperator motion =
        i -> {
          Tape.Node leaf = folding.tape.get(i);
          return leaf.op() == Op.STATE ? all.get(leaf.a()) : Variations.rate(setup, folding, leaf);
        };
    for (Implicit block : implicit) {
      IntStream.of(block.guesses()).forEach(starts::add);
      IntStream.of(block.rates(folding, motion)).forEach(all::add);
    }
    return new RunFormulas(
        Tape.array(starts),
        Tape.array(all),
        outputs,
        timings,
        conditions,
        lags,
        histories,
        assigned,
        implicit);
  }
}
