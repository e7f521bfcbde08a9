package org.fliess.evaluation.internal.kernel;

import org.fliess.InputException;
import org.fliess.internal.Simd;
import org.jspecify.annotations.Nullable;

/** Loads the vector kernel, once and only when it is wanted. */
public final class RowKernels {
  private static final @Nullable RowKernel VECTOR =
      Simd.usable() ? Simd.load(RowKernel.class, "VectorKernel") : null;

  private RowKernels() {}

  /** The vector kernel if this JVM can run it at speed, and otherwise plain loops. */
  public static RowKernel fastest() {
    return VECTOR == null ? ScalarKernel.INSTANCE : VECTOR;
  }

  public static RowKernel vector() {
    if (VECTOR == null) {
      throw new InputException(
          "the vector kernel is not available. It needs a processor with fused multiply-add, and"
              + " Java started with --add-modules jdk.incubator.vector and its optimising compiler."
              + " Start it so, or leave the kernel at auto.");
    }
    return VECTOR;
  }
}
