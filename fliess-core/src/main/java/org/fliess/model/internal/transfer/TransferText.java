package org.fliess.model.internal.transfer;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fliess.algebra.Real;
import org.fliess.model.internal.system.Equations;

/** Reads what stands between the brackets of tf(…). */
public final class TransferText {
  private static final Pattern TWO_LISTS =
      Pattern.compile(
          "\\s*(\\[[^\\[\\]]*]|[^\\[\\](),]+)\\s*,\\s*(\\[[^\\[\\]]*]|[^\\[\\](),]+)\\s*");

  private static final Pattern PERIOD = Pattern.compile("(?s)(.*),([^\\[\\](),]*)");

  private TransferText() {}

  public static Equations parse(String formula) {
    Matcher ending = PERIOD.matcher(formula);
    boolean sampled = !isTwoLists(formula) && ending.matches();
    String text = sampled ? ending.group(1) : formula;
    Matcher lists = TWO_LISTS.matcher(text);
    TransferFormula g =
        isTwoLists(text) && lists.matches()
            ? TransferFormula.of(
                RationalFunction.of(coefficients(lists.group(1)), coefficients(lists.group(2))))
            : TransferFormula.parse(text, sampled ? "z" : "s");
    Equations model = single("tf(" + formula.strip() + ")", g);
    return sampled ? Sampling.of(model, Real.parse(ending.group(2))) : model;
  }

  /** The system with input u and output y. */
  public static Equations single(String source, TransferFormula g) {
    return new Realisation(source, List.of("u"), List.of("y")).ofFormula(g);
  }

  private static boolean isTwoLists(String text) {
    return text.contains("[") && TWO_LISTS.matcher(text).matches();
  }

  private static Polynomial coefficients(String list) {
    String numbers = list.replaceAll("[\\[\\]]", "").strip();
    return Polynomial.falling(Arrays.stream(numbers.split("[\\s,]+")).map(Real::parse).toList());
  }
}
