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
  private final List<InputDelay> delays;
  private final int digits;

  /** The size of each state and then of each input. */
  private final double[] sizes;

  EquationWriter(
      PolynomialModel model,
      Scaling scaling,
      List<String> inputNames,
      List<String> outputNames,
      List<InputDelay> delays,
      int digits) {
    this.model = model;
    this.scaling = scaling;
    this.inputNames = inputNames;
    this.outputNames = outputNames;
    this.delays = delays;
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
      Scaling.Channel channel = scaling.inputs().get(i);
      String name = inputs.get(i);
      if (channel.level() != 0) {
        name = names.fresh("d" + name);
        Expression level = Expression.number(Decimals.brief(Math.abs(channel.level()), 15));
        built.add(
            Role.LET,
            name,
            Expression.name(inputs.get(i)).with(channel.level() > 0 ? "-" : "+", level));
      }
      double first = stretch.source().values()[i][0] * channel.size();
      variables.add(delays.get(i).write(built, names, name, inputs.get(i), first));
    }
    built.add(Role.HEADING, "The equations");
    for (int i = 0; i < n; i++) {
      built.add(Role.STATE, variables.get(i), number(initial[i] * sizes[i]));
    }
    for (int row = 0; row < n + outputs.size(); row++) {
      String name = row < n ? variables.get(row) : outputs.get(row - n);
      built.add(row < n ? Role.EQUATION : Role.OUTPUT, name, formula(row, variables));
    }
    return Models.MODEL.wrap(Equations.of(built));
  }

  private Expression formula(int row, List<String> variables) {
    Map<Term, Double> terms = model.all();
    terms.keySet().removeIf(term -> term.row() != row);
    double level = row < model.states() ? 0 : scaling.outputs().get(row - model.states()).level();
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
        int more = (int) Math.max(0, Math.log10(Math.abs(level) / size(row)));
        factor = Expression.number(Decimals.brief(Math.abs(value), Math.min(17, digits + more)));
      }
      if (product.isEmpty() || !factor.is("1")) {
        product.add(0, factor);
      }
      sum.add(value < 0, product.stream().reduce((a, b) -> a.with("*", b)).orElseThrow());
    }
    return sum.total();
  }

  private Expression number(double value) {
    return Expression.number(new Decimals(digits, -4, 6, "e%d").format(value));
  }
}
