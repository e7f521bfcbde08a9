package org.fliess.evaluation.internal.run;

import org.fliess.evaluation.internal.program.Channels;
import org.fliess.evaluation.internal.value.SignalData;

/** The integrals along one trajectory, from zero. For one thread; it allocates nothing. */
public interface Run {
  /** What the run gives at each time. */
  Channels channels();

  /** Gives the recorder the channels as they are now. */
  void record(OutputSink recorder);

  /** Goes from sample {@code first} to sample {@code last}, recording those wanted after first. */
  void advance(SignalData signal, int first, int last, OutputSink recorder);
}
