package org.fliess.model.internal.system;

import org.fliess.model.internal.tape.Span;

/**
 * The value of a {@code DELAYED} leaf, as nodes.
 *
 * @param signal the leaf of a state or an input
 * @param lag how long ago; it may use anything, and delays of a lower index
 * @param history the signal before the start, as a formula in its own time and params
 */
public record Delay(int signal, int lag, int history, Span span) {}
