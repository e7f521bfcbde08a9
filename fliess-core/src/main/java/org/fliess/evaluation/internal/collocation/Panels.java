package org.fliess.evaluation.internal.collocation;

import org.fliess.evaluation.internal.run.OutputSink;

/** A method's state, advanced by collocation one panel of time after another. For one thread. */
public interface Panels {
  /** Goes back to the start. */
  void reset();

  /** Takes a panel; {@code inputs} is by letter and node, each times the panel's length. */
  void take(double[] inputs);

  /** Gives the recorder the channels as they are now. */
  void record(OutputSink recorder);
}
