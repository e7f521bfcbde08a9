package org.fliess.cli.internal.option;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import org.fliess.InputException;
import org.fliess.Limit;
import org.fliess.internal.Decimals;

/** Reads V1,V2,V3 and FIRST:LAST:COUNT. */
public final class NumberLists {
  private NumberLists() {}

  public static double[] inEqualSteps(String text) {
    if (!text.contains(":")) {
      // A comma within brackets belongs to a formula, such as max(1, 2).
      return Arrays.stream(text.split(",(?![^(]*\\)|[^\\[]*])", -1))
          .mapToDouble(Arguments::number)
          .toArray();
    }
    String[] range = text.split(":", -1);
    double count = range.length == 3 ? Arguments.number(range[2]) : 0;
    if (count < 2 || count != Math.rint(count)) {
      throw new InputException(
          "a range ends in its count of values, a whole number from 2. Write FIRST:LAST:COUNT or V1,V2,V3.");
    }
    Limit.VALUES.check(count, "this range", "Use fewer values.");
    // In decimals, so that 0.1:0.5:5 holds 0.3 and not its neighbour.
    BigDecimal first = BigDecimal.valueOf(Arguments.number(range[0]));
    BigDecimal span = BigDecimal.valueOf(Arguments.number(range[1])).subtract(first);
    double[] values = new double[(int) count];
    BigDecimal gaps = BigDecimal.valueOf(values.length - 1);
    Arrays.setAll(
        values,
        k ->
            first
                .multiply(gaps)
                .add(span.multiply(BigDecimal.valueOf(k)))
                .divide(gaps, MathContext.DECIMAL128)
                .doubleValue());
    return values;
  }

  public static double[] inEqualRatios(String text) {
    double[] values = inEqualSteps(text);
    double first = values[0];
    double last = values[values.length - 1];
    if (text.contains(":") && !(first > 0 && last > 0)) {
      throw new InputException("this range goes in equal ratios. Give ends of more than 0.");
    }
    for (int k = 1; text.contains(":") && k < values.length - 1; k++) {
      double share = (double) k / (values.length - 1);
      double value = Math.pow(first, 1 - share) * Math.pow(last, share);
      values[k] = Decimals.round(value, 14).doubleValue();
    }
    return values;
  }
}
