/** The JMH benchmarks. {@code fliess-bench/run} builds and runs them, and prints the ratios. */
@NullMarked
package org.fliess.bench;

import org.jspecify.annotations.NullMarked;
