package org.fliess.simulation.internal.piece;

import java.util.Arrays;
import java.util.stream.Stream;
import org.fliess.model.internal.tape.Folding;
import org.fliess.model.internal.tape.Implicit;
import org.fliess.simulation.internal.program.FlatProgram;
import org.fliess.simulation.internal.program.Setup;

/**
 * One block of nonlinear equations, whose unknowns are states of the run.
 *
 * @param program its results are the residuals, their derivatives by row, and then the unknowns
 *     after a step of Newton's method, with their derivatives by direction
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
public record RootProgram(Implicit block, int[] states, FlatProgram program) {
  static RootProgram of(Setup setup, Folding folding, Implicit block) {
    int[] improved = Variations.of(setup, folding, block.improved(folding));
    int[] results =
        Stream.of(Stream.of(block.residuals()), Arrays.stream(block.slopes()), Stream.of(improved))
            .flatMap(rows -> rows)
            .flatMapToInt(Arrays::stream)
            .toArray();
    return new RootProgram(
        block,
        Arrays.stream(block.leaves()).map(leaf -> folding.tape.get(leaf).a()).toArray(),
        FlatProgram.ofValues(folding.tape, results, setup.states() * (1 + setup.directions())));
  }
}
