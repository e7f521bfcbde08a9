package org.fliess.control.internal.track;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import org.fliess.InputException;
import org.fliess.control.internal.track.InteriorPoint.Status;
import org.jspecify.annotations.Nullable;

/**
 * Finds a plan for a model that may have kinks and jumps. Newton's method does not settle on a
 * kink, and sees no way out of a dead zone or of sticking. So the search starts on the model with
 * its switches rounded off, and follows the optimum as they are sharpened. For one thread.
 */
final class Planner {
  /** Each rounding is so many times sharper than the last, from a tenth to a millionth. */
  private static final double SHARPER = 10;

  private static final int ROUNDINGS = 6;

  /** The optimum for so many roundings counts as that of the model itself. */
  private static final int ENOUGH = 4;

  /** The barrier on a rounded model, over the share by which it is rounded. */
  private static final double BARRIER = 1e-2;

  /** The iterations of a search that starts next to its optimum, if it has a smooth one. */
  static final int FEW = 40;

  final Shooting exact;
  private final Search search;
  private final List<Shooting> rounded = new ArrayList<>();
  private @Nullable Smoothing smoothing;

  Planner(Task task, int steps) {
    exact = new Shooting(task, steps, Condition.showing(task.model, Condition.formulas(task)));
    search = new Search(exact);
  }

  /** The best search on the model itself, for its present start and targets. */
  InteriorPoint plan(LongConsumer progress) {
    Sizes sizes = new Sizes(exact);
    InteriorPoint found = null;
    if (exact.switches && smoothing(sizes).changesAnything()) {
      try {
        found = sharpened(sizes, progress);
      } catch (InputException noValue) {
        // Rounding has mixed in a branch outside its domain.
      }
    }
    return found != null && found.isFeasible()
        ? found
        : Search.better(found, search.fromAfar(sizes, progress));
  }

  private InteriorPoint sharpened(Sizes sizes, LongConsumer progress) {
    Shooting first = rounded(0, sizes);
    InteriorPoint last = new Search(first).fromAfar(new Sizes(first), progress);
    InteriorPoint earlier = last;
    int done = 1;
    for (; done < ROUNDINGS; done++) {
      double barrier = BARRIER * Math.pow(SHARPER, -done);
      // An optimum at a kink nears it in proportion to the width.
      InteriorPoint next = last.on(rounded(done, sizes), earlier, 1 / SHARPER, barrier);
      if (next == null || next.improve(2 * FEW, 0, progress).status != Status.CONVERGED) {
        break;
      }
      earlier = last;
      last = next;
      InteriorPoint sharp =
          done % 2 == 0 ? null : last.on(exact, earlier, 1 / (SHARPER - 1), barrier);
      if (sharp != null && sharp.improve(FEW / 2, 0, progress).isSolved()) {
        return sharp;
      }
    }
    InteriorPoint sharp = last.on(exact, last, 0, BARRIER * Math.pow(SHARPER, -ROUNDINGS));
    if (sharp == null) {
      throw exact.noRun();
    }
    sharp.mend(done >= ENOUGH);
    return sharp;
  }

  private Smoothing smoothing(Sizes sizes) {
    if (smoothing == null) {
      smoothing = new Smoothing(exact, sizes.centre(), sizes.of);
    }
    return smoothing;
  }

  private Shooting rounded(int index, Sizes sizes) {
    if (index == rounded.size()) {
      double share = Math.pow(SHARPER, -1 - index);
      rounded.add(new Shooting(exact.task, exact.steps, smoothing(sizes).rounded(share)));
    }
    Shooting problem = rounded.get(index);
    problem.rounded = true;
    problem.aim(exact.times, exact.start, exact.targets);
    return problem;
  }
}
