/**
 * From a series and an input to the output.
 *
 * <p>A {@link org.fliess.evaluation.Plan} is made once from a series or a model and then evaluates
 * any number of {@link org.fliess.evaluation.Signal}s, from any thread, each to a {@link
 * org.fliess.evaluation.Response}. The integrals start at the signal's first time.
 *
 * <p>By default each step between two samples is taken as the paper takes it: the input is replaced
 * by its mean over the step, and the integrals of that input are exact by Chen's identity. {@link
 * org.fliess.evaluation.Options} has the settings a level below: the method, a tolerance in place
 * of that rule, and error estimates.
 */
@NullMarked
package org.fliess.evaluation;

import org.jspecify.annotations.NullMarked;
