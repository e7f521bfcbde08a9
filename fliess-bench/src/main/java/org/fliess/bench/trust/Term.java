package org.fliess.bench.trust;

import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;

/**
 * A formula both as text for a model and as Java code, which shares nothing with the library. Its
 * argument holds the time and then the states.
 */
record Term(String text, ToDoubleFunction<double[]> code) {
  static final Term T = new Term("t", z -> z[0]);

  static Term of(double number) {
    return new Term("(" + number + ")", z -> number);
  }

  static Term state(int i) {
    return new Term("z" + i, z -> z[1 + i]);
  }

  double at(double[] z) {
    return code.applyAsDouble(z);
  }

  Term plus(Term b) {
    return new Term("(" + text + " + " + b.text + ")", z -> at(z) + b.at(z));
  }

  Term minus(Term b) {
    return new Term("(" + text + " - " + b.text + ")", z -> at(z) - b.at(z));
  }

  Term times(Term b) {
    return new Term(text + "*" + b.text, z -> at(z) * b.at(z));
  }

  Term plus(double b) {
    return plus(of(b));
  }

  Term times(double b) {
    return of(b).times(this);
  }

  /** 0 where the divisor is, which only a direction needs. */
  Term over(Term b) {
    return join("(%s/(%s))", b, (x, y) -> y == 0 ? 0 : x / y);
  }

  Term above(Term b) {
    return join("(%s > %s)", b, (x, y) -> x > y ? 1 : 0);
  }

  Term atMost(Term b) {
    return join("(%s <= %s)", b, (x, y) -> x <= y ? 1 : 0);
  }

  Term max(Term b) {
    return join("max(%s, %s)", b, Math::max);
  }

  Term hypot(Term b) {
    return join("hypot(%s, %s)", b, (x, y) -> Math.sqrt(x * x + y * y));
  }

  Term mod(double period) {
    return join("mod(%s, %s)", of(period), (x, y) -> x - y * Math.floor(x / y));
  }

  Term clamp(double limit) {
    return call(
        "clamp(%s, " + -limit + ", " + limit + ")", x -> Math.max(-limit, Math.min(limit, x)));
  }

  /** For a state, whose value so long ago the fixed steps put after the present states. */
  static Term delayed(int i, int states, double lag) {
    return new Term("z%s(t - %s)".formatted(i, lag), z -> z[1 + states + i]);
  }

  Term sign() {
    return call("sign(%s)", Math::signum);
  }

  Term abs() {
    return call("abs(%s)", Math::abs);
  }

  Term floor() {
    return call("floor(%s)", Math::floor);
  }

  Term sqrt() {
    return call("sqrt(%s)", Math::sqrt);
  }

  Term sin() {
    return call("sin(%s)", Math::sin);
  }

  Term exp() {
    return call("exp(%s)", Math::exp);
  }

  private Term call(String form, DoubleUnaryOperator function) {
    return new Term(form.formatted(text), z -> function.applyAsDouble(at(z)));
  }

  private Term join(String form, Term b, DoubleBinaryOperator function) {
    return new Term(form.formatted(text, b.text), z -> function.applyAsDouble(at(z), b.at(z)));
  }
}
