package org.fliess.control.internal.calibrate;

import java.util.List;
import org.fliess.control.internal.identify.MeasuredRun;
import org.fliess.model.Model;

/** State equations fitted to recordings, of which each has its own initial state. */
public interface FittedModel {
  /** With the initial state of the first recording. */
  Model model();

  /** The model's run from the initial state of a recording that was fitted, perhaps for longer. */
  Prediction predict(int recording, MeasuredRun run);

  /**
   * Its run on another recording, with the unknown initial values fitted to the {@link #opening}.
   */
  Prediction predictNew(MeasuredRun run);

  List<String> warnings();

  /** The first tenth of a recording or its first 50 samples, but at most half, and any skipped. */
  static MeasuredRun opening(MeasuredRun run) {
    int samples = Math.min(run.counted() / 2, Math.max(50, run.counted() / 10));
    return run.head(run.skipped() + Math.max(1, samples));
  }
}
