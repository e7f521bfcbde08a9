package org.fliess.control.internal.polynomial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * Polynomial state equations in the units of a {@link Scaling}. Never changed once it is built.
 *
 * <p>Its unknowns are the initial state of each stretch, and the shared ones: the dead times, the
 * two levels of each sensor, and then the coefficients.
 *
 * @param links terms whose coefficient is 1 and not fitted, which fix the states' scales
 * @param initial the initial state for each {@link Stretch}
 * @param delays the dead time of each input; empty if there are none
 * @param sensors at most one for each output
 */
@SuppressWarnings("ArrayRecordComponent") // never changed or compared
public record PolynomialModel(
    int states,
    int inputs,
    int outputs,
    List<Term> links,
    List<Term> terms,
    double[] coefficients,
    double[][] initial,
    double[] delays,
    List<Sensor> sensors) {

  /** The number of unknowns that all stretches share. */
  int shared() {
    return firstTerm() + terms.size();
  }

  /** The place of the first coefficient among them. */
  int firstTerm() {
    return delays.length + 2 * sensors.size();
  }

  public int unknowns() {
    return initial.length * states + shared();
  }

  /** Without links the coordinates are still free, and the data need not fix all the terms. */
  public int coefficientsToFind() {
    return links.isEmpty() ? states * (inputs + outputs) + outputs : terms.size();
  }

  /** This model after a step in its shared unknowns. */
  PolynomialModel moved(double[] step) {
    double[] times = new double[delays.length];
    Arrays.setAll(times, i -> Math.max(0, delays[i] + step[i]));
    double[] values = new double[coefficients.length];
    Arrays.setAll(values, j -> coefficients[j] + step[firstTerm() + j]);
    List<Sensor> bent = new ArrayList<>();
    for (int at = delays.length; at < firstTerm(); at += 2) {
      bent.add(sensors.get(bent.size()).moved(step[at], step[at + 1]));
    }
    return new PolynomialModel(states, inputs, outputs, links, terms, values, initial, times, bent);
  }

  /** Takes a rate off each state's term in itself. If all have one, the poles move left by it. */
  PolynomialModel damped(double rate) {
    Map<Term, Double> changed = fitted();
    IntStream.range(0, states)
        .forEach(i -> changed.computeIfPresent(Term.of(i, i), (term, value) -> value - rate));
    return withTerms(states, links, changed, initial);
  }

  /** This model with one more term, whose coefficient is 0. */
  public PolynomialModel with(Term term) {
    Map<Term, Double> more = fitted();
    more.put(term, 0.0);
    return withTerms(states, links, more, initial);
  }

  public PolynomialModel without(Term term) {
    Map<Term, Double> fewer = fitted();
    fewer.remove(term);
    return withTerms(states, links, fewer, initial);
  }

  /** With one more state, which no input drives. It decays at a rate, and adds to an output. */
  public PolynomialModel withTransient(int output, double rate) {
    Map<Term, Double> free = new LinkedHashMap<>();
    fitted().forEach((term, value) -> free.put(term.after(states), value));
    free.put(Term.of(states, states), -rate);
    List<Term> fixed = new ArrayList<>(links.stream().map(link -> link.after(states)).toList());
    fixed.add(Term.of(states + 1 + output, states));
    double[][] starts = new double[initial.length][];
    Arrays.setAll(starts, s -> Arrays.copyOf(initial[s], states + 1));
    return withTerms(states + 1, fixed, free, starts);
  }

  /** The models with one state less, and none of its terms. A state that others hang on stays. */
  public List<PolynomialModel> withoutEachState() {
    return IntStream.range(0, states)
        .filter(state -> states > 1 && links.stream().noneMatch(link -> link.row() == state))
        .mapToObj(this::withoutState)
        .filter(PolynomialModel::isDriven)
        .toList();
  }

  private PolynomialModel withoutState(int state) {
    Map<Term, Double> kept = new LinkedHashMap<>();
    fitted().forEach((term, value) -> term.without(state).ifPresent(t -> kept.put(t, value)));
    double[][] starts = new double[initial.length][states - 1];
    for (int s = 0; s < starts.length; s++) {
      double[] start = initial[s];
      Arrays.setAll(starts[s], i -> start[i < state ? i : i + 1]);
    }
    List<Term> fixed = links.stream().flatMap(link -> link.without(state).stream()).toList();
    return withTerms(states - 1, fixed, kept, starts);
  }

  public PolynomialModel withTerms(
      int order, List<Term> fixed, Map<Term, Double> free, double[][] starts) {
    double[] values = free.values().stream().mapToDouble(Double::doubleValue).toArray();
    return new PolynomialModel(
        order, inputs, outputs, fixed, List.copyOf(free.keySet()), values, starts, delays, sensors);
  }

  public PolynomialModel withInitial(double[][] starts) {
    return new PolynomialModel(
        states, inputs, outputs, links, terms, coefficients, starts, delays, sensors);
  }

  public PolynomialModel withDelays(double[] times) {
    return new PolynomialModel(
        states, inputs, outputs, links, terms, coefficients, initial, times, sensors);
  }

  public PolynomialModel withSensors(List<Sensor> all) {
    return new PolynomialModel(
        states, inputs, outputs, links, terms, coefficients, initial, delays, all);
  }

  /** The fitted terms with their coefficients, in a new map. */
  public Map<Term, Double> fitted() {
    Map<Term, Double> map = new LinkedHashMap<>();
    for (int j = 0; j < coefficients.length; j++) {
      map.put(terms.get(j), coefficients[j]);
    }
    return map;
  }

  /** The fitted terms and the links, with their coefficients. */
  public Map<Term, Double> all() {
    Map<Term, Double> map = fitted();
    links.forEach(link -> map.put(link, 1.0));
    return map;
  }

  /** The inputs that must pass a short lag for the model to have a series. */
  public List<Integer> laggedInputs() {
    List<Integer> lagged = new ArrayList<>();
    for (int i = 0; i < inputs; i++) {
      Integer variable = states + i;
      if (terms.stream().anyMatch(t -> t.needsLag(states) && t.factors().contains(variable))) {
        lagged.add(i);
      }
    }
    return lagged;
  }

  /** Whether the inputs, if there are any, act on every state. Another state only fits a drift. */
  public boolean isDriven() {
    Set<Term> all = all().keySet();
    Set<Integer> driven = new TreeSet<>();
    for (int round = 0; round < states; round++) {
      for (Term term : all) {
        if (term.row() < states
            && term.factors().stream().anyMatch(v -> v >= states || driven.contains(v))) {
          driven.add(term.row());
        }
      }
    }
    return inputs == 0 || driven.size() == states;
  }

  /** Whether the states act on their rates linearly, so that there are poles. */
  boolean hasLinearDynamics() {
    return terms.stream().noneMatch(t -> t.row() < states && t.degree() > 1 && t.hasState(states));
  }

  public boolean isLinear() {
    return sensors.isEmpty() && terms.stream().allMatch(term -> term.degree() <= 1);
  }
}
