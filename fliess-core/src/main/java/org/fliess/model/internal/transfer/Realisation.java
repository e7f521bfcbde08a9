package org.fliess.model.internal.transfer;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fliess.InputException;
import org.fliess.Limit;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.algebra.Word;
import org.fliess.model.internal.syntax.Declaration.Role;
import org.fliess.model.internal.syntax.Expression;
import org.fliess.model.internal.syntax.ModelBuilder;
import org.fliess.model.internal.system.Equations;

/** Builds the state equations of a transfer function, of matrices or of a series. */
public final class Realisation {
  private final ModelBuilder model;
  private final Set<String> taken = new HashSet<>();
  private final List<String> inputs;
  private final List<String> outputs;
  private final Map<String, Expression> lets = new LinkedHashMap<>();
  private final Map<String, Expression> rates = new LinkedHashMap<>();
  private final Map<String, Real> initial = new HashMap<>();

  /** The states of each section, by what feeds it and its denominator. */
  private final Map<List<?>, List<String>> sections = new HashMap<>();

  /** A name that a model does not accept is changed to the nearest that it does. */
  public Realisation(String source, List<String> inputNames, List<String> outputNames) {
    model = new ModelBuilder(source);
    inputs = inputNames.stream().map(this::fresh).toList();
    Set<String> shown = new HashSet<>();
    outputs = outputNames.stream().map(name -> ModelBuilder.freshName(name, shown)).toList();
    taken.addAll(shown);
  }

  /** The entries are by output and input. Those of one input share states if they share poles. */
  public Equations ofTransferMatrix(List<List<RationalFunction>> entries) {
    List<Expression> formulas = new ArrayList<>();
    for (List<RationalFunction> row : entries) {
      Map<String, Real> terms = new LinkedHashMap<>();
      for (int j = 0; j < row.size(); j++) {
        terms.putAll(cascade(row.get(j), inputs.get(j)));
      }
      formulas.add(sum(terms));
    }
    return build(formulas);
  }

  /** One input and one output. Each dead time acts on the input. */
  public Equations ofFormula(TransferFormula formula) {
    Map<String, Real> terms = new LinkedHashMap<>();
    formula
        .terms()
        .forEach(
            (delay, g) -> {
              String feed = delay.isZero() ? inputs.get(0) : fresh(inputs.get(0) + "_late");
              if (!delay.isZero()) {
                Expression time = Expression.name("t").with("-", Expression.number(delay));
                lets.put(feed, Expression.call(inputs.get(0), time));
              }
              terms.putAll(cascade(g, feed));
            });
    return build(List.of(sum(terms)));
  }

  /** z' = A z + B u and y = C z + D u, from the rows of [A B] and then those of [C D]. */
  public Equations ofMatrices(List<List<Real>> rows, int states) {
    List<String> names = new ArrayList<>();
    for (int i = 0; i < states; i++) {
      names.add(fresh("z" + (i + 1)));
    }
    names.addAll(inputs);
    List<Expression> formulas = new ArrayList<>();
    for (List<Real> row : rows) {
      Map<String, Real> terms = new LinkedHashMap<>();
      IntStream.range(0, row.size()).forEach(j -> terms.put(names.get(j), row.get(j)));
      formulas.add(sum(terms));
    }
    IntStream.range(0, states).forEach(i -> rates.put(names.get(i), formulas.get(i)));
    return build(formulas.subList(states, formulas.size()));
  }

  /** One state for each suffix of a word: E_(xi w)' = ui E_w. */
  public Equations ofPolynomial(Series series) {
    Map<Word, String> integrals = new HashMap<>(Map.of(Word.EMPTY, ""));
    List<Expression> formulas = new ArrayList<>();
    for (int i = 0; i < series.outputs(); i++) {
      Map<String, Real> terms = new LinkedHashMap<>();
      series.terms(i).forEach((word, value) -> terms.put(integral(word, integrals), value));
      formulas.add(sum(terms));
    }
    return build(formulas);
  }

  /** z' = (A0 + Σ ui Ai) z and y = C z, from z(0), the rows of each A and those of C. */
  public Equations ofBilinear(List<Real> start, List<List<List<Real>>> a, List<List<Real>> c) {
    List<String> names =
        IntStream.range(0, start.size()).mapToObj(i -> fresh("z" + (i + 1))).toList();
    for (int i = 0; i < names.size(); i++) {
      Expression.Sum rate = new Expression.Sum();
      for (int letter = 0; letter < a.size(); letter++) {
        addTerms(rate, letter == 0 ? "" : inputs.get(letter - 1), names, a.get(letter).get(i));
      }
      initial.put(names.get(i), start.get(i));
      rates.put(names.get(i), rate.total());
    }
    return build(
        c.stream().map(row -> addTerms(new Expression.Sum(), "", names, row).total()).toList());
  }

  /** Adds a combination of names, each times an input unless that is empty. */
  private static Expression.Sum addTerms(
      Expression.Sum sum, String input, List<String> names, List<Real> factors) {
    for (int j = 0; j < names.size(); j++) {
      Real factor = factors.get(j);
      Expression term = Expression.number(factor.abs());
      for (String name : List.of(input, names.get(j))) {
        if (!name.isEmpty()) {
          term = term.is("1") ? Expression.name(name) : term.with("*", Expression.name(name));
        }
      }
      if (!factor.isZero()) {
        sum.add(factor.signum() < 0, term);
      }
    }
    return sum;
  }

  private String integral(Word word, Map<Word, String> integrals) {
    String name = integrals.get(word);
    if (name == null) {
      String rest = integral(word.subword(1, word.length()), integrals);
      String input = word.letter(0) == 0 ? "" : inputs.get(word.letter(0) - 1);
      StringBuilder spelt = new StringBuilder("E_");
      IntStream.range(0, word.length()).forEach(k -> spelt.append('x').append(word.letter(k)));
      name = fresh(spelt.toString());
      Stream<Expression> factors =
          Stream.of(input, rest).filter(f -> !f.isEmpty()).map(Expression::name);
      rates.put(name, factors.reduce((a, b) -> a.with("*", b)).orElse(Expression.number("1")));
      integrals.put(word, name);
      Limit.STATES.check(rates.size(), "the model of this polynomial", "Use fewer words.");
    }
    return name;
  }

  private static void requireProper(RationalFunction g) {
    int top = RationalFunction.degree(g.above());
    int bottom = RationalFunction.degree(g.below());
    if (top > bottom) {
      throw new InputException(
          ("the transfer function is not proper: its numerator has degree %s and its denominator"
                  + " %s, so it needs its input's derivative or future. Add a filter, as in s/(0.01*s + 1) for s.")
              .formatted(top, bottom));
    }
  }

  /** The terms of g's output. Each of its stages feeds the next. */
  private Map<String, Real> cascade(RationalFunction g, String input) {
    if (g.gain().isZero()) {
      return Map.of();
    }
    requireProper(g);
    Map<String, Real> terms = Map.of();
    for (RationalFunction stage : g.stages()) {
      String feed = terms.isEmpty() ? input : fresh("v" + (lets.size() + 1));
      if (!terms.isEmpty()) {
        lets.put(feed, sum(terms));
      }
      terms = stage(stage, feed);
    }
    return terms;
  }

  /**
   * One section for each factor d of the denominator: d(s) w = gain(d) v, where v is the w of the
   * section before. Dividing the numerator by the factors, from the last, leaves each one's share.
   */
  private Map<String, Real> stage(RationalFunction g, String input) {
    List<List<String>> chain = new ArrayList<>();
    Real scale = Real.ONE;
    for (Polynomial d : g.below()) {
      String feed = chain.isEmpty() ? input : chain.get(chain.size() - 1).get(0);
      chain.add(sections.computeIfAbsent(List.of(feed, d), key -> section(d, feed)));
      scale = scale.multiply(d.gain());
    }
    Map<String, Real> terms = new LinkedHashMap<>();
    Polynomial rest = RationalFunction.product(g.above()).scale(g.gain().divide(scale));
    for (int j = chain.size() - 1; j >= 0; j--) {
      Polynomial d = g.below().get(j);
      Polynomial.Division division = rest.divide(d);
      for (int k = 0; k < d.degree(); k++) {
        terms.put(chain.get(j).get(k), division.remainder().at(k));
      }
      rest = division.quotient().scale(d.gain());
    }
    terms.put(input, rest.at(0));
    return terms;
  }

  /** The states are w and its derivatives. */
  private List<String> section(Polynomial d, String feed) {
    List<String> states = new ArrayList<>();
    Map<String, Real> last = new LinkedHashMap<>(Map.of(feed, d.gain()));
    for (int k = 0; k < d.degree(); k++) {
      states.add(fresh("z" + (rates.size() + k + 1)));
      last.put(states.get(k), d.at(k).negate());
    }
    for (int k = 0; k < d.degree(); k++) {
      rates.put(states.get(k), k + 1 < d.degree() ? Expression.name(states.get(k + 1)) : sum(last));
    }
    return states;
  }

  /** A linear combination. The empty name stands for 1. */
  private static Expression sum(Map<String, Real> terms) {
    return addTerms(
            new Expression.Sum(), "", List.copyOf(terms.keySet()), List.copyOf(terms.values()))
        .total();
  }

  private String fresh(String name) {
    return ModelBuilder.freshName(name, taken);
  }

  private Equations build(List<Expression> formulas) {
    inputs.forEach(name -> model.add(Role.INPUT, name));
    rates
        .keySet()
        .forEach(
            name ->
                model.add(
                    Role.STATE, name, Expression.number(initial.getOrDefault(name, Real.ZERO))));
    lets.forEach((name, formula) -> model.add(Role.LET, name, formula));
    rates.forEach((name, rate) -> model.add(Role.EQUATION, name, rate));
    for (int i = 0; i < formulas.size(); i++) {
      model.add(Role.OUTPUT, outputs.get(i), formulas.get(i));
    }
    return Equations.of(model);
  }
}
