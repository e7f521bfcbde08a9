package org.fliess.control;

import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.fliess.algebra.RandomSeries;
import org.fliess.model.Model;

/**
 * Seeded polynomial state equations as text, so that two can be joined by substitution. The inputs
 * are NAMEu0, NAMEu1, … and the outputs NAMEy0, NAMEy1, ….
 */
record RandomSystem(String name, int inputs, int outputs, String equations) {
  static RandomSystem of(Random random, String name, int inputs, int outputs) {
    StringBuilder text = new StringBuilder();
    for (int state = 0; state < 2; state++) {
      text.append("state %sz%s = %s\n".formatted(name, state, random.nextInt(3) - 1));
      text.append("%sz%s' = %s".formatted(name, state, polynomial(random, name)));
      for (int i = 0; i < inputs; i++) {
        text.append(" + (%s)*%su%s".formatted(polynomial(random, name), name, i));
      }
      text.append('\n');
    }
    for (int i = 0; i < outputs; i++) {
      text.append("let %sy%s = %s\n".formatted(name, i, polynomial(random, name)));
    }
    return new RandomSystem(name, inputs, outputs, text.toString());
  }

  Model model() {
    return Model.parse(
        lines("input " + name + "u#", inputs)
            + equations
            + lines("output " + name + "out# = " + name + "y#", outputs));
  }

  /** The line once for each number below the count, in place of #. */
  static String lines(String line, int count) {
    return String.join(
        "", IntStream.range(0, count).mapToObj(i -> line.replace("#", "" + i) + "\n").toList());
  }

  private static String polynomial(Random random, String name) {
    List<String> monomials = List.of("1", "#z0", "#z1", "#z0*#z1", "#z0^2", "#z1^2");
    StringJoiner sum = new StringJoiner(" + ");
    for (int i = 0; i < 3; i++) {
      String monomial = monomials.get(random.nextInt(monomials.size())).replace("#", name);
      sum.add("(%s)*%s".formatted(RandomSeries.fraction(random), monomial));
    }
    return sum.toString();
  }
}
