package org.fliess.model.internal.rank;

import java.util.List;
import org.fliess.model.internal.rank.Echelon.Group;
import org.fliess.model.internal.rank.Spans.Answer;
import org.fliess.model.internal.system.Equations;

/** Which free params and initial values the outputs fix, near general values of them. */
public final class Identifiability {
  /** Operations on a model's nodes that take some milliseconds, which no fit notices. */
  private static final double BRIEF_WORK = 1e7;

  private static final String SMOOTH_ONLY =
      "its structure cannot be tested. Test the continuous part alone, with explicit equations.";

  private Identifiability() {}

  /** The model for a test of its structure. */
  public static SmoothModel smooth(Equations model, List<String> free) {
    return new SmoothModel(model, free, SMOOTH_ONLY);
  }

  /** The groups of free values that the outputs do not fix. */
  public static Answer<List<Group>> of(SmoothModel model) {
    return new Spans(model).ask(Identifiability::groups);
  }

  /** Says what is wrong with a group, without a full stop. */
  public static String describe(Group group, List<String> free) {
    String names = String.join(", ", group.columns().stream().map(free::get).toList());
    return group.rank() == 0
        ? names + " has no effect on the outputs"
        : "%s trade off: the outputs fix only %s of them"
            .formatted(
                names, group.rank() == 1 ? "one combination" : group.rank() + " combinations");
  }

  private static List<Group> groups(Spans spans) {
    return spans.seenOfFree().groups();
  }
}
