package org.fliess.simulation.internal.piece;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fliess.model.internal.system.Delay;
import org.fliess.model.internal.system.Equations;
import org.fliess.model.internal.system.Update;
import org.fliess.model.internal.tape.Folding;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Span;
import org.fliess.model.internal.tape.Tape;
import org.fliess.simulation.internal.program.FlatProgram;
import org.fliess.simulation.internal.program.Setup;

/**
 * The programs for a problem's updates and delays. With tangents, the results of each are its
 * values, then their derivatives by direction, and last their derivatives by the time.
 */
public final class LoopPrograms {
  /** The new values of these states. */
  @SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
  public record Assignments(Update update, int[] targets, FlatProgram timing, FlatProgram values) {}

  /**
   * A delay of a state or of a supplied input, or of a formula, whose lag is only to be checked.
   *
   * @param signal the number of that state or input
   */
  public record Lag(
      Span span,
      Op kind,
      int signal,
      boolean isFormula,
      boolean isConstant,
      FlatProgram length,
      FlatProgram history) {}

  public final List<Assignments> updates = new ArrayList<>();
  public final List<Lag> lags = new ArrayList<>();

  LoopPrograms(Setup setup, Folding folding, RunFormulas formulas) {
    Equations model = setup.model();
    int size = formulas.rates().length * (1 + setup.directions());
    for (Update update : model.updates()) {
      int u = updates.size();
      int[] timing =
          Variations.withTime(
              setup, folding, Arrays.copyOfRange(formulas.timings(), 2 * u, 2 * u + 2));
      int[] values = Variations.withTime(setup, folding, formulas.assigned().get(u));
      updates.add(
          new Assignments(
              update,
              Joining.targets(update),
              FlatProgram.ofValues(folding.tape, timing, 0),
              FlatProgram.ofValues(folding.tape, values, size)));
    }
    for (Delay delay : model.delays()) {
      int lag = formulas.lags()[lags.size()];
      int[] length = Variations.withTime(setup, folding, new int[] {lag});
      int[] history =
          Variations.withTime(setup, folding, new int[] {formulas.histories()[lags.size()]});
      Tape.Node signal = model.tape.get(delay.signal());
      lags.add(
          new Lag(
              delay.span(),
              signal.op(),
              signal.a(),
              setup.isFormula(delay),
              folding.tape.get(lag).isConstant(),
              FlatProgram.ofValues(folding.tape, length, size),
              FlatProgram.ofValues(folding.tape, history, 0)));
    }
  }
}
