package org.fliess.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.function.Function;
import org.fliess.InputException;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.lyndon.LyndonSeries;
import org.fliess.model.Formula;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;
import org.fliess.model.internal.system.Equations;

/**
 * The parsers, as fuzz targets. Text may be refused with an InputException or an
 * ArithmeticException. Anything else is a fault, and so is a value that does not print and parse
 * back.
 */
public enum Target {
  MODEL,
  FORMULA,
  SERIES,
  LYNDON,
  REAL;

  /** Jazzer's entry point. */
  public static void fuzzerTestOneInput(byte[] data) {
    valueOf(System.getProperty("fuzz.target")).accepts(new String(data, UTF_8));
  }

  List<String> seeds() {
    return switch (this) {
      case MODEL ->
          List.of(
              "input u, v # two\nparam k = 0.4\nstate a = 2\nlet w = k*sqrt(a)\na' = u - v*w\n"
                  + "output y = a",
              "state θ = pi/6, b = ~1e-3; dθ/dt = −sin(θ)²\n + t; d/dt b = θ(t)**3/(1+b); output b",
              "input u; state z=1/3; ż = max(z,0)*u + atan2(z,2) - mod(z,2)^1.5; output y=log(z,2)",
              "input u; state x=1, h=2; x' = if(x > 2 and not h == 1, sqrt(x - 2), h != 0 or t < 1)*u; h' = x; output x",
              "input u; param D=1; state x=1, h=0; history x = cos(t); let v = x(t - D)*u\nx' = v(t - 1 - h^2)\n"
                  + "every D/2 from 1: h = pre(x), x = 0\nwhen x > 1 or v < 0:\n h = h + 1\noutput x",
              """
              input u[i] for i in 1:2; param n = 2, m = [1, 2], K = [[1, 2], [3,4]]; let f(d, w) = d*w
              state x[i] = i, v[i] = 0 for i in 1:n; with x[2] = 3; x[i]' = f(v[i], m[i]) for i in 1:n
              v[i]' = u[i] - sum(K[i,j]*x[j] for j in 1:n) for i in 1:n; output x[i] for i in 1:2
              """,
              "param s = [0, 1, 3]; state x = 0.5; output y = interp2(x, t + 1/2, s, [0, 1], [[1, 2], [3, 4], [5, 6]])\n"
                  + "x' = interp(x, s, [1, 2, 0]) - spline(x, s, [0, 1, 4])",
              "state x = 4; unknown a, b, q = 1; equation a + x*b = q; equation a = 2*b; equation q^2 = x\n"
                  + "x' = a; output q",
              "input r; part c = tf((s + 2)/(s + 1)); part p[i] = tf(1/s) with z1 = i for i in 1:2\n"
                  + "c.u = r - c.y; p[1].u = c.y; p[2].u = p[1].y; output p[2].y");
      case FORMULA ->
          List.of(
              "-(1+exp(-2*t))/2",
              "if(t > 0.5 and not t == 2, log(t - 0.5), t != 1 or t < 0)",
              "step(t-0.5) - (t >= 1e-1) + abs(sin(2πt))^3 + floor(4t)",
              "erf(t)/cosh(t) + 8^(1/3)*acos(1/2) + clamp(tan(t), 0, √2) + asinh(log10(t))");
      case SERIES -> List.of("1 + x0 - 3/2 x0^2 x1; ~0.5e3*x_2**2/4 + O(5)", "−1e9 x₁² x_{12}^{3}");
      case LYNDON -> List.of("l1 l2 - 2 l4^2; 1/3 + ~2.5 l0 + O(7)", "l123456 l77");
      case REAL -> List.of("-3/2", "-~1.5e-300", "12345678901234567890.5e10/0.3");
    };
  }

  /** Whether the text is taken. Throws only for a fault. */
  boolean accepts(String text) {
    try {
      switch (this) {
        case MODEL -> {
          Model model = Model.parse(text);
          model.warnings();
          parsesBack(model.toString(), model.toString(), again -> Model.parse(again).toString());
          Equations equations = Models.MODEL.open(model);
          if (equations.updates().isEmpty() && equations.delays().isEmpty()) {
            parsesBack(model.series(3), model.toString(), again -> Model.parse(again).series(3));
          }
        }
        case FORMULA -> {
          Formula formula = Formula.parse(text);
          double value = formula.applyAsDouble(0.3);
          parsesBack(value, formula.toString(), again -> Formula.parse(again).applyAsDouble(0.3));
          formula.breakpoints(0, 1);
          formula.derivatives(Real.of(1, 3), 3);
        }
        case SERIES -> {
          Series series = Series.parse(text);
          parsesBack(series, series.toString(), again -> Series.parse(again, series.letters()));
        }
        case LYNDON -> {
          LyndonSeries series = LyndonSeries.parse(text);
          parsesBack(
              series, series.toString(), again -> LyndonSeries.parse(again, series.letters()));
        }
        case REAL -> parsesBack(Real.parse(text), Real.parse(text).toString(), Real::parse);
      }
      return true;
    } catch (InputException | ArithmeticException refused) {
      return false;
    }
  }

  private static void parsesBack(Object value, String printed, Function<String, Object> parser) {
    try {
      if (!value.equals(parser.apply(printed))) {
        throw new AssertionError("reads back as something else: " + printed);
      }
    } catch (InputException | ArithmeticException e) {
      throw new AssertionError("does not read back: " + printed, e);
    }
  }
}
