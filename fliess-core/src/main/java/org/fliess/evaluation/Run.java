package org.fliess.evaluation;

/** The integrals along one trajectory, from zero. For one thread; it allocates nothing. */
interface Run {
  /** Gives the recorder the channels as they are now. */
  void record(Recorder recorder);

  /** Goes from sample {@code first} to sample {@code last}, recording those wanted after first. */
  void advance(Signal signal, int first, int last, Recorder recorder);
}
