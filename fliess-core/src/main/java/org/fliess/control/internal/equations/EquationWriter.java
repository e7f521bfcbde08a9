package org.fliess.control.internal.equations;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.fliess.algebra.Real;
import org.fliess.control.internal.polynomial.PolynomialModel;
import org.fliess.control.internal.polynomial.Scaling;
import org.fliess.control.internal.polynomial.Sensor;
import org.fliess.control.internal.polynomial.Stretch;
import org.fliess.control.internal.polynomial.Term;
import org.fliess.internal.Decimals;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;
import org.fliess.model.internal.syntax.Declaration.Role;
import org.fliess.model.internal.syntax.Expression;
import org.fliess.model.internal.syntax.ModelBuilder;
import org.fliess.model.internal.system.Equations;

/** Builds a model in the units of the data, with the states scaled so that each link is 1. */
final class EquationWriter {

  private static final Comparator<Term> READING_ORDER =
      Comparator.comparingInt((Term term) -> term.degree() == 0 ? 99 : term.degree())
          .thenComparing(term -> term.factors().toString());

  private final PolynomialModel model;
  private final Scaling scaling;
  private final List<String> inputNames;
  private final List<String> outputNames;
  private final double lag;
  private final int digits;

  /** The size of each state and then of each input. */
  private final double[] sizes;

  /**
   * The lag is in samples, and for the {@link PolynomialModel#laggedInputs}. A shorter dead time is
   * left out.
   */
  EquationWriter(
      PolynomialModel model,
      Scaling scaling,
      List<String> inputNames,
      List<String> outputNames,
      double lag,
      int digits) {
    this.model = model;
    this.scaling = scaling;
    this.inputNames = inputNames;
    this.outputNames = outputNames;
    this.lag = lag;
    this.digits = digits;
    int n = model.states();
    sizes = new double[n + model.inputs()];
    Arrays.setAll(sizes, v -> v < n ? 1 : scaling.inputs().get(v - n).size());
    model.links().forEach(link -> sizes[link.factors().get(0)] = size(link.row()));
  }

  private double size(int row) {
    int n = model.states();
    return row < n ? sizes[row] / scaling.step() : scaling.outputs().get(row - n).size();
  }

  /** For an initial state in scaled units and the inputs of that stretch. */
  Model model(double[] initial, Stretch stretch) {
    int n = model.states();
    FreshNames names = new FreshNames();
    List<String> inputs = inputNames.stream().map(names::fresh).toList();
    List<String> outputs = outputNames.stream().map(names::fresh).toList();
    List<String> variables = new ArrayList<>();
    IntStream.rangeClosed(1, n).forEach(i -> variables.add(names.fresh("z" + i)));
    ModelBuilder built = new ModelBuilder("the fitted model");
    built.add(Role.HEADING, "Found from measured data, and to be trusted within their range");
    inputs.forEach(name -> built.add(Role.INPUT, name));
    for (int i = 0; i < inputs.size(); i++) {
      variables.add(input(built, names, i, inputs.get(i), stretch.source().values()[i][0]));
    }
    built.add(Role.HEADING, "The equations");
    for (int i = 0; i < n; i++) {
      built.add(Role.STATE, variables.get(i), number(initial[i] * sizes[i]));
    }
    for (int row = 0; row < n + outputs.size(); row++) {
      if (row < n) {
        built.add(Role.EQUATION, variables.get(row), formula(row, variables, 0));
      } else {
        built.add(Role.OUTPUT, outputs.get(row - n), output(row - n, variables));
      }
    }
    return Models.MODEL.wrap(Equations.of(built));
  }

  /**
   * Writes what stands between an input and the equations: its level, its dead time, and a short
   * lag if they use it in a way that a series cannot. Returns the name of the result.
   */
  private String input(ModelBuilder built, FreshNames names, int i, String own, double first) {
    Scaling.Channel channel = scaling.inputs().get(i);
    boolean lagged = model.laggedInputs().contains(i);
    double delay = model.delays().length == 0 ? 0 : model.delays()[i] - (lagged ? lag : 0);
    Expression value = Expression.name(own);
    if (delay > lag) {
      String time = names.fresh(own + "_delay");
      built.add(Role.PARAM, time, number(delay * scaling.step()));
      built.add(Role.HISTORY, own, reading(first * channel.size() + channel.level(), channel));
      value = Expression.call(own, Expression.name("t").with("-", Expression.name(time)));
    }
    if (channel.level() != 0) {
      value = plus(value, -channel.level(), channel);
    }
    String name = own;
    if (!value.is(own)) {
      name = names.fresh(channel.level() != 0 ? "d" + own : own + "_late");
      built.add(Role.LET, name, value);
    }
    if (!lagged) {
      return name;
    }
    String state = names.fresh(own + "_lag");
    built.add(Role.HEADING, "A lag far shorter than a sample, so that the model has a series");
    built.add(Role.STATE, state, number(first * channel.size()));
    Expression gap = Expression.name(name).with("-", Expression.name(state));
    built.add(Role.EQUATION, state, gap.with("/", number(lag * scaling.step())));
    return state;
  }

  private Expression output(int output, List<String> variables) {
    Scaling.Channel channel = scaling.outputs().get(output);
    int row = model.states() + output;
    Sensor sensor =
        model.sensors().stream().filter(own -> own.output() == output).findAny().orElse(null);
    if (sensor == null) {
      return formula(row, variables, channel.level());
    }
    double low = channel.level() + channel.size() * sensor.low();
    double high = channel.level() + channel.size() * sensor.high();
    return switch (sensor.kind()) {
      case CLIPPED -> {
        Expression v = formula(row, variables, channel.level());
        v = Double.isFinite(low) ? Expression.call("max", reading(low, channel), v) : v;
        yield Double.isFinite(high) ? Expression.call("min", reading(high, channel), v) : v;
      }
      case SOFT -> {
        Expression half = number((high - low) / 2);
        Expression v = formula(row, variables, -channel.size() * sensor.middle());
        Expression bent = half.with("*", Expression.call("tanh", v.with("/", half)));
        yield plus(bent, (low + high) / 2, channel);
      }
      case FOLDED -> {
        Expression v = formula(row, variables, -channel.size() * sensor.low());
        yield plus(Expression.call("abs", v), low, channel);
      }
    };
  }

  /** A row's terms, and a level. */
  private Expression formula(int row, List<String> variables, double level) {
    Map<Term, Double> terms = model.all();
    terms.keySet().removeIf(term -> term.row() != row);
    if (level != 0) {
      terms.putIfAbsent(Term.of(row), 0.0);
    }
    Expression.Sum sum = new Expression.Sum();
    for (Term term : terms.keySet().stream().sorted(READING_ORDER).toList()) {
      double value = terms.getOrDefault(term, 0.0) * size(row);
      List<Expression> product = new ArrayList<>();
      for (int variable : new LinkedHashSet<>(term.factors())) {
        int power = Collections.frequency(term.factors(), variable);
        value /= Math.pow(sizes[variable], power);
        Expression base = Expression.name(variables.get(variable));
        product.add(power > 1 ? base.with("^", Expression.number(Real.of(power))) : base);
      }
      Expression factor = number(Math.abs(value));
      if (term.degree() == 0 && level != 0) {
        value += level;
        factor = reading(Math.abs(value), scaling.outputs().get(row - model.states()));
      }
      if (product.isEmpty() || !factor.is("1")) {
        product.add(0, factor);
      }
      sum.add(value < 0, product.stream().reduce((a, b) -> a.with("*", b)).orElseThrow());
    }
    return sum.total();
  }

  private Expression plus(Expression formula, double value, Scaling.Channel channel) {
    return formula.with(value < 0 ? "-" : "+", reading(Math.abs(value), channel));
  }

  /** A channel's value, with more digits if it is large beside the channel's changes. */
  private Expression reading(double value, Scaling.Channel channel) {
    int more = (int) Math.max(0, Math.log10(Math.abs(value) / channel.size()));
    return Expression.number(Decimals.brief(value, Math.min(17, digits + more)));
  }

  private Expression number(double value) {
    return Expression.number(new Decimals(digits, -4, 6, "e%d").format(value));
  }
}
