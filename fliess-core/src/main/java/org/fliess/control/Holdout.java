package org.fliess.control;

import java.util.ArrayList;
import java.util.List;
import org.fliess.control.internal.calibrate.FittedModel;
import org.fliess.control.internal.calibrate.Prediction;
import org.fliess.control.internal.identify.MeasuredRun;

/**
 * Experiments less their last fifth, and that fifth: whole experiments if there are three or more,
 * and otherwise the end of each. Nothing is held out of very few samples.
 *
 * @param origins for each experiment held out, the kept one that it continues, or −1
 */
record Holdout(List<Experiment> kept, List<Experiment> heldOut, List<Integer> origins) {
  /** The fewest samples of which a fifth can be held out. */
  private static final int FEWEST = 10;

  static Holdout of(List<Experiment> all) {
    Holdout split = new Holdout(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    int whole = all.size() >= 3 ? all.size() - Math.max(1, all.size() / 5) : all.size();
    for (int i = 0; i < all.size(); i++) {
      Experiment experiment = all.get(i);
      if (i >= whole) {
        split.heldOut.add(experiment);
        split.origins.add(-1);
      } else if (all.size() >= 3 || experiment.run.counted() < FEWEST) {
        split.kept.add(experiment);
      } else {
        int end = experiment.run.signal().samples() - experiment.run.counted() / 5;
        split.kept.add(new Experiment(experiment.run.head(end)));
        split.heldOut.add(experiment.withSkip(end));
        split.origins.add(i);
      }
    }
    return split;
  }

  /** The runs on the data held out, of a fit to those kept. */
  List<Prediction> predictedBy(FittedModel fit) {
    List<Prediction> runs = new ArrayList<>();
    for (int j = 0; j < heldOut.size(); j++) {
      MeasuredRun run = heldOut.get(j).run;
      runs.add(origins.get(j) < 0 ? fit.predictNew(run) : fit.predict(origins.get(j), run));
    }
    return runs;
  }
}
