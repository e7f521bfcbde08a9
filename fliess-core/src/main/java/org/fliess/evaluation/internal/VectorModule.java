package org.fliess.evaluation.internal;

/** Lets a launcher put off loading jdk.incubator.vector until a plan wants the vector kernel. */
public final class VectorModule {
  private static volatile Runnable loader = () -> {};

  private VectorModule() {}

  /** Sets what runs once, just before the first attempt to load the vector kernel. */
  public static void setLoader(Runnable action) {
    loader = action;
  }

  /** Runs the loader. */
  public static void load() {
    loader.run();
  }
}
