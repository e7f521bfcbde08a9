package org.fliess.evaluation.internal.plan;

import java.util.ArrayList;
import java.util.List;
import org.fliess.evaluation.internal.program.Channels;
import org.fliess.evaluation.internal.run.ErrorTracker;
import org.fliess.evaluation.internal.run.OutputRequest;
import org.fliess.evaluation.internal.run.OutputSink;
import org.fliess.evaluation.internal.run.Run;
import org.fliess.evaluation.internal.value.ResponseData;
import org.fliess.evaluation.internal.value.SignalData;
import org.fliess.internal.Decimals;
import org.fliess.internal.Workers;
import org.jspecify.annotations.Nullable;

/**
 * One trajectory through consecutive signals, with its error estimates. Where steps make an error,
 * a second run with half steps measures it. For one thread.
 */
public final class Trajectory {
  /** The steps between two reports of progress: a multiple of every kernel's block. */
  static final int STRETCH = 1 << 14;

  /** The steps are second order, so halving them removes three quarters of their error. */
  private static final double RICHARDSON = 4.0 / 3;

  private final CompiledMethod compiled;
  private final Run run;
  private final @Nullable Run halved;
  private final @Nullable ErrorTracker tracker;

  /** A trajectory at zero, for signals of the same kind as {@code like}. */
  public Trajectory(CompiledMethod compiled, SignalData like) {
    this.compiled = compiled;
    run = compiled.start(like, 1);
    tracker = compiled.tracker(0);
    boolean exact = like.isPiecewiseConstant() || compiled.followsLines(like);
    halved = tracker == null || exact ? null : compiled.start(like, 2);
  }

  /** The buffers for one request. A stream keeps a leg and takes it again and again. */
  public final class Leg {
    public final double[][] values;
    private final OutputRequest request;
    private final OutputSink recorder;
    private final double[][] finer;
    private final OutputSink finerRecorder;

    public Leg(OutputRequest request) {
      this.request = request;
      double[] grid = request.signal().times();
      values = request.allocate(compiled.channels.outputs());
      recorder = new OutputSink(compiled.channels, tracker, grid, request.wanted(), values);
      finer = halved == null ? values : request.allocate(values.length);
      Channels finerChannels = (halved == null ? run : halved).channels();
      finerRecorder = new OutputSink(finerChannels, null, grid, request.wanted(), finer);
    }

    /** Makes the tracker's room fit this leg. */
    public Leg begin() {
      if (tracker != null) {
        tracker.begin(request.slots());
      }
      return this;
    }

    /**
     * Goes through the signal from where the trajectory stands; unless it is whole, more follows.
     */
    public void take(int threads, boolean whole) {
      if (halved != null && threads > 1 && request.lastSample() >= STRETCH) {
        Run second = halved;
        Workers.run(2, 2, () -> task -> pass(task == 0 ? run : second, task == 0));
      } else {
        pass(run, true);
        if (halved != null) {
          pass(halved, false);
        }
      }
      if (tracker != null) {
        for (int output = 0; halved != null && output < values.length; output++) {
          for (int slot = 0; slot < request.slots(); slot++) {
            double error = RICHARDSON * Math.abs(values[output][slot] - finer[output][slot]);
            tracker.integrationError(output, slot, error);
          }
        }
        tracker.judge(request, values, whole);
      }
    }

    private void pass(Run which, boolean main) {
      OutputSink into = (main ? recorder : finerRecorder).slots(0, request.slots());
      while (into.next() == 0) {
        which.record(into);
      }
      // The last run to finish is the one to report progress.
      boolean reports = halved == null || !main;
      int last = request.lastSample();
      for (int first = 0; first < last; first += STRETCH) {
        int end = Math.min(last, first + STRETCH);
        which.advance(request.signal(), first, end, into);
        if (reports) {
          compiled.options.progress().accept(end - first);
        }
      }
    }

    public ResponseData response() {
      return compiled.response(request, values, tracker, warnings());
    }
  }

  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(tracker == null ? List.of() : tracker.warnings(true));
    // With a tolerance the steps between samples are exact, so only rounding can miss it.
    double tolerance = compiled.options.tolerance();
    double rounding = Math.max(Math.ulp(1.0), tracker == null ? 0 : tracker.relativeRounding());
    if (tolerance > 0 && rounding > tolerance) {
      warnings.add(
          "the tolerance %s was not reached: rounding alone is about %s. Loosen the tolerance."
              .formatted(Decimals.brief(tolerance, 3), Decimals.brief(rounding, 1)));
    }
    return warnings;
  }
}
