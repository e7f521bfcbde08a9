package org.fliess.cli;

/**
 * Loads the Vector API into the running JVM, when a plan first wants it. Naming the module on the
 * command line instead would print a warning and slow every start. This goes through a JDK-internal
 * class that the jar's manifest exports to us.
 */
final class VectorLoader implements Runnable {
  @Override
  public void run() {
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, "jdk.incubator.vector");
    } catch (ReflectiveOperationException | RuntimeException e) {
      // The library then uses its scalar kernel, and says why if the vector one was demanded.
    }
  }
}
