package org.fliess.simulation.internal.program;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.fliess.model.internal.tape.Tape;

/**
 * How a program's values are repeated over the rows of a table. Its numbers are nodes, or in a
 * {@link Code} their slots. The table is one array, with one column after another.
 *
 * @param read what each round takes from the first columns
 * @param written what it leaves in the columns after those
 * @param margins a round fails, and is the last, unless all these are 0 or more
 * @param from what a round that holds hands on
 * @param to where the next round finds that
 */
public record Recurrence(
    List<Integer> read,
    List<Integer> written,
    List<Integer> margins,
    List<Integer> from,
    List<Integer> to) {
  /** The length of a column. */
  public static final int ROWS = 128;

  int[] all() {
    return Tape.array(Stream.of(read, written, margins, from, to).flatMap(List::stream).toList());
  }

  Recurrence select(int[] byNode) {
    UnaryOperator<List<Integer>> of = nodes -> nodes.stream().map(node -> byNode[node]).toList();
    return new Recurrence(
        of.apply(read), of.apply(written), of.apply(margins), of.apply(from), of.apply(to));
  }
}
