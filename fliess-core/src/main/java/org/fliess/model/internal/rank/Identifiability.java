package org.fliess.model.internal.rank;

import java.util.List;
import org.fliess.InputException;
import org.fliess.model.internal.rank.Echelon.Group;
import org.fliess.model.internal.rank.Spans.Answer;
import org.fliess.model.internal.system.Equations;

/** Which free params and initial values the outputs fix, near general values of them. */
public final class Identifiability {
  /** A bound on a test's operations, up to which no fit notices it. Few tests come near it. */
  private static final double BRIEF_WORK = 1e8;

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

  /**
   * A sentence for each group that these outputs certainly do not fix. There is none if the model
   * is too large to test briefly, or the test cannot take it.
   */
  public static List<String> warnings(Equations model, List<String> free, List<String> measured) {
    int columns = free.size() + model.rates().size();
    if ((double) model.tape.size() * columns * Math.pow(Spans.lastOrder(columns), 2) > BRIEF_WORK) {
      return List.of();
    }
    try {
      SmoothModel smooth = new SmoothModel(model, free, measured, SMOOTH_ONLY);
      if (smooth.firstSwitch().isPresent()) {
        return List.of();
      }
      // Residues only ever err towards a higher rank, so more digits could not undo a warning.
      Answer<List<Group>> answer = new Spans(smooth).bound(Identifiability::groups);
      return answer.value().stream()
          .filter(group -> answer.status() == Spans.Status.SURE)
          .map(
              group ->
                  "whatever the data, %s. Free fewer values, or measure more."
                      .formatted(describe(group, free)))
          .toList();
    } catch (InputException | ArithmeticException notTaken) {
      return List.of();
    }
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
