package org.fliess.simulation.internal.piece;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.fliess.model.internal.tape.Tape;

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
    List<int[]> assigned) {
  int[][] all() {
    return Stream.concat(
            Stream.of(initial, rates, outputs, timings, conditions, lags, histories),
            assigned.stream())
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
        assigned.stream().map(change).toList());
  }

  RunFormulas select(int[] byNode) {
    return map(nodes -> Tape.select(byNode, nodes));
  }
}
