package org.fliess.control.internal.equations;

import static org.fliess.model.internal.syntax.Expression.name;
import static org.fliess.model.internal.syntax.Expression.number;

import java.util.ArrayList;
import java.util.List;
import org.fliess.internal.Decimals;
import org.fliess.model.internal.syntax.Declaration.Role;
import org.fliess.model.internal.syntax.Expression;
import org.fliess.model.internal.syntax.ModelBuilder;

/**
 * The states that stand between an input and the equations found: a Padé approximation of its dead
 * time, and a short lag if the equations use it in a way that a series cannot.
 *
 * @param deadTime 0 for none
 * @param lag 0 for none
 */
record InputDelay(double deadTime, int order, double lag) {
  int states() {
    return (deadTime > 0 ? order : 0) + (lag > 0 ? 1 : 0);
  }

  /**
   * Writes the statements, with the states at rest for a first value of the input.
   *
   * @param source the name of the input less its level
   * @param stem the start of the new names
   * @return the name of the delayed input
   */
  String write(ModelBuilder model, FreshNames names, String source, String stem, double first) {
    String result = source;
    if (deadTime > 0) {
      String time = names.fresh(stem + "_delay");
      model.add(Role.HEADING, "A dead time, by its Pade approximation of order " + order);
      model.add(Role.PARAM, time, number(Decimals.brief(deadTime)));
      List<String> w = new ArrayList<>();
      for (int j = 0; j < order; j++) {
        w.add(names.fresh(stem + "_w" + (j + 1)));
        model.add(Role.STATE, w.get(j), number(Decimals.brief((order - j) % 2 == 1 ? first : 0)));
      }
      double[] gains = ladder(order);
      for (int j = 0; j < order; j++) {
        Expression sum = j == 0 ? name(source).with("-", name(w.get(0))) : name(w.get(j - 1));
        sum = j + 1 < order ? sum.with("-", name(w.get(j + 1))) : sum;
        Expression gain = number(Decimals.brief(gains[j], 8));
        model.add(Role.EQUATION, w.get(j), gain.with("*", sum).with("/", name(time)));
      }
      result = names.fresh(stem + "_late");
      Expression twice = number("2").with("*", name(w.get(0)));
      model.add(
          Role.LET,
          result,
          order % 2 == 0 ? name(source).with("-", twice) : twice.with("-", name(source)));
    }
    if (lag > 0) {
      String lagged = names.fresh(stem + "_lag");
      model.add(Role.HEADING, "A lag far shorter than a sample, so that the model has a series");
      model.add(Role.STATE, lagged, number(Decimals.brief(first)));
      Expression gap = name(result).with("-", name(lagged));
      model.add(Role.EQUATION, lagged, gap.with("/", number(Decimals.brief(lag))));
      result = lagged;
    }
    return result;
  }

  /**
   * The gains of the ladder whose reflection is the all-pass approximation of exp(−s). They come
   * from the Routh table of its denominator, and keep the states of one size at any order.
   */
  static double[] ladder(int order) {
    double[] denominator = new double[order + 1];
    denominator[0] = 1;
    for (int k = 0; k < order; k++) {
      denominator[k + 1] = denominator[k] * (order - k) / ((2.0 * order - k) * (k + 1));
    }
    double[] gains = new double[order];
    for (int top = order; top > 0; top--) {
      double gain = denominator[top - 1] / denominator[top];
      gains[order - top] = gain;
      for (int k = top - 2; k > 0; k -= 2) {
        denominator[k] -= denominator[k - 1] / gain;
      }
    }
    return gains;
  }
}
