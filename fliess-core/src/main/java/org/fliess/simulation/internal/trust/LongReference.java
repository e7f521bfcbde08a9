package org.fliess.simulation.internal.trust;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.fliess.evaluation.internal.run.ReferenceRun;
import org.fliess.evaluation.internal.value.SignalData;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;
import org.fliess.model.internal.system.Equations;
import org.fliess.simulation.internal.piece.Problems;
import org.fliess.simulation.internal.program.Setup;
import org.fliess.simulation.internal.run.LongRun;
import org.fliess.simulation.internal.run.RunResult;
import org.fliess.simulation.internal.run.Runs;
import org.fliess.simulation.internal.run.Watch;
import org.jspecify.annotations.Nullable;

/** The long run as the reference for a truncated series. It is named in META-INF/services. */
public final class LongReference implements ReferenceRun.Provider {
  private static final double TOLERANCE = 1e-10;

  /** A series spans few steps, so a run that needs more than these is far past the end of trust. */
  private static final long MOST_STEPS = 100_000;

  private static final long STEPS_PER_SAMPLE = 4;

  @Override
  public Supplier<ReferenceRun> runsOf(Model model) {
    Problems problems = new Problems();
    return () -> new Run(Models.MODEL.open(model), problems);
  }

  private static final class Run implements ReferenceRun {
    private final Equations model;
    private final Problems problems;
    private @Nullable LongRun run;
    private long mostSteps = MOST_STEPS;

    Run(Equations model, Problems problems) {
      this.model = model;
      this.problems = problems;
    }

    @Override
    public Rows advance(SignalData signal, double[] times) {
      if (run == null) {
        Setup setup = Runs.setup(model, signal, false, List.of(), Setup.Tangents.NONE, TOLERANCE);
        run = new LongRun(problems.get(setup), new double[0], TOLERANCE, true);
      }
      mostSteps += STEPS_PER_SAMPLE * times.length;
      RunResult result = run.push(signal, times, 0, new Watch(rows -> {}, mostSteps), 1);
      double[][] errors = result.errors() == null ? new double[0][] : result.errors();
      for (double[] column : errors) {
        // The two runs behind an error may agree to the bit at first, though both have rounding.
        int first = 0;
        while (first < result.rows() - 1 && column[first] == 0) {
          first++;
        }
        Arrays.fill(column, 0, first, column[first]);
      }
      boolean ended = result.rows() < times.length && result.counts().steps() <= mostSteps;
      double end = ended ? times[result.rows()] : Double.POSITIVE_INFINITY;
      return new Rows(result.values(), errors, result.rows(), end);
    }
  }
}
