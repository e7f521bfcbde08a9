package org.fliess.model.internal.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.fliess.algebra.Real;
import org.fliess.model.internal.syntax.Declaration.Role;
import org.fliess.model.internal.system.Equations;
import org.fliess.model.internal.tape.Span;
import org.fliess.model.internal.transfer.TextSources;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What is printed parses back to the same statements, and so to the same tape. */
class PrinterTest {
  private static final List<String> OPERATORS =
      List.of("+", "-", "*", "/", "^", "<", ">=", "==", "!=", "and", "or");
  private static final List<String> NUMBERS = List.of("2", "0.5", "-3/2", "1e-3", "-~0.1");

  private final Random random = new Random(5);

  @Test
  void randomModelsParseBack() {
    for (int n = 0; n < 100; n++) {
      ModelBuilder model = new ModelBuilder("random");
      model.add(Role.HEADING, "Drawn at random");
      model.add(Role.INPUT, "u");
      model.add(Role.PARAM, "k", formula(2, "pi"));
      model.add(Role.NOTE, "a = b; c");
      model.add(Role.STATE, "θ", formula(2, "k"));
      model.add(Role.LET, "e", formula(3, "u", "θ", "t"));
      model.add(Role.EQUATION, "θ", formula(7, "u", "θ", "e", "k"));
      model.add(Role.STATE, "held", Expression.number("0"));
      model.add(Role.EVERY, "", Expression.number("1/4"));
      if (random.nextBoolean()) {
        model.add(Role.FROM, "", Expression.number("-1"));
      }
      model.add(Role.ASSIGNMENT, "held", formula(6, "u", "e"));
      model.add(Role.ASSIGNMENT, "θ", Expression.call("pre", formula(2, "held", "e")));
      model.add(Role.WHEN, "", formula(6, "θ", "t"));
      model.add(
          Role.ASSIGNMENT,
          "held",
          Expression.call("θ", Expression.name("t").with("-", Expression.name("held"))));
      model.add(Role.HISTORY, "θ", formula(2, "t", "k"));
      model.add(Role.OUTPUT, "θ");
      model.add(Role.OUTPUT, "y", formula(3, "e", "k"));
      model.startAt(Real.of(random.nextInt(3), 2));
      Equations built = Equations.of(model);
      for (String text : List.of(built.toString(), built.text())) {
        assertSame(TextSources.parse(text, "printed", Map.of()), built);
      }
      // A place in a built model is where its text has that term.
      for (Declaration d : built.declarations) {
        Expression there = ExpressionParser.parse("", d.formula().span().text(), Set.of("e"));
        assertThat(shape(there)).isEqualTo(shape(d.formula()));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-√z^2 + (√z)^2 + 2^√z",
        "z⁻² - -z + (-z)^-z^2",
        "2z(t) (z < 1)",
        "e^-z/(z/2)",
        "-(-z) - (z - 1)",
        "((z < 1) < z)",
        "not not z or (not z) < 1 and not (z or z)"
      })
  void typedFormulasParseBack(String formula) {
    Equations typed =
        TextSources.parse("state z = 1; z' = " + formula + "; output z", "typed", Map.of());
    assertSame(TextSources.parse(typed.toString(), "printed", Map.of()), typed);
    Equations changed = typed.with(Map.of("z", "2e"));
    assertSame(TextSources.parse(changed.text(), "edited", Map.of()), changed);
  }

  @Test
  void randomRangesFunctionsTablesEquationsAndPartsParseBack() {
    for (int n = 0; n < 30; n++) {
      Equations part =
          TextSources.parse(
              """
              input u; param n = %s, m = [2,], K = [[1, 2], [3, -4]]
              let f(a, i) = %s
              state x[i,j] = K[j,2], h[i,j] = 0 for i in -1:n, j in 1:2
              x[i,j]' = %s for i in -1:n, j in 1:2
              every 1 from 2: h[i,j] = pre(x[i,j]) for i in -1:n, j in 1:2
              when x[i,1] > i: x[i,1] = x[i,2](t - 1) for i in 0:n
              history x[i,2] = i*t for i in 0:n
              unknown q = 1
              equation q^3 + (%s) = %s
              output y = spline(q, [0, 1, 2], [m[1], 2, 0]), x[0,1]
              """
                  .formatted(
                      random.nextInt(3),
                      text(3, "a", "i", "n"),
                      text(5, "u", "x[i,3 - j]", "f(q, j)", "max(x[k,j]*i for k in -1:i)"),
                      text(6, "t", "sum(x[i,j] for i in 0:n, j in 1:2)"),
                      text(6, "x[n,1]", "interp(t, [0, 1], [1, 2])")),
              "part",
              Map.of());
      Equations whole =
          TextSources.parse(
                  "part p[i] with n = i for i in 1:2; p[i].u = p[3 - i].y for i in 1:2; output p[1].y",
                  "whole",
                  Map.of("p", part))
              .with("p[2].x[0,1]", "5");
      for (Equations model : List.of(part.with("K[1,1]", "3").with("q", "2"), whole)) {
        for (String text : List.of(model.toString(), model.text())) {
          assertSame(TextSources.parse(text, "printed", Map.of()), model);
        }
      }
    }
  }

  private String text(int depth, String... terms) {
    return Printer.texts(List.of(formula(depth, terms))).get(0);
  }

  private static void assertSame(Equations read, Equations model) {
    assertThat(shapes(read)).as("%s", model).isEqualTo(shapes(model));
    assertThat(read.startTime).isEqualTo(model.startTime);
    assertThat(read.roots()).isEqualTo(model.roots());
    assertThat(IntStream.range(0, model.tape.size()))
        .allMatch(i -> read.tape.get(i).equals(model.tape.get(i)));
  }

  private static List<String> shapes(Equations model) {
    return model.declarations.stream().map(d -> d.role() + d.name() + shape(d.formula())).toList();
  }

  private static List<Expression.Step> shape(Expression formula) {
    return formula.at(Span.NOWHERE).steps();
  }

  private Expression formula(int depth, String... names) {
    return switch (depth == 0 ? random.nextInt(2) : random.nextInt(12)) {
      case 0 -> Expression.number(pick(NUMBERS));
      case 1 -> Expression.name(pick(List.of(names)));
      case 2 -> formula(depth - 1, names).negated();
      case 3 -> Expression.call("sin", formula(depth - 1, names));
      case 4 ->
          Expression.call(
              random.nextBoolean() ? "clamp" : "if",
              formula(depth - 1, names),
              formula(1, names),
              formula(1, names));
      default -> formula(depth - 1, names).with(pick(OPERATORS), formula(depth - 1, names));
    };
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
