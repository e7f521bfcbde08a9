package org.fliess.analysis.internal.structure;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.fliess.Limit;
import org.fliess.algebra.Real;
import org.fliess.algebra.Word;
import org.fliess.algebra.internal.Multivariate;
import org.fliess.algebra.internal.Multivariate.Monomial;
import org.fliess.internal.Cancellation;
import org.fliess.model.internal.rank.SmoothModel;
import org.fliess.model.internal.tape.Derivatives;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Tape;

/** (c, x_i1 … x_ik) = L_gik … L_gi1 h at the start, on expanded formulas. For one thread. */
final class LieDerivatives {
  final Atoms atoms;

  private final SmoothModel model;
  private final Map<Integer, Multivariate> formulas = new HashMap<>();

  /** For the atom of a function of the states, a node that gives it. */
  private final Map<Integer, Integer> nodes = new HashMap<>();

  /** By atom and letter. */
  private final Map<List<Integer>, Multivariate> rates = new HashMap<>();

  /** The value at the start, by atom and exponent. */
  private final Map<List<Integer>, Multivariate> starts = new HashMap<>();

  private double terms;

  LieDerivatives(SmoothModel model, List<String> names) {
    this.model = model;
    atoms = new Atoms(names);
  }

  List<SortedMap<Word, Multivariate>> coefficients(int depth) {
    List<SortedMap<Word, Multivariate>> outputs = new ArrayList<>();
    for (int output : model.outputs) {
      SortedMap<Word, Multivariate> found = new TreeMap<>();
      Map<Word, Multivariate> level = Map.of(Word.EMPTY, formula(output));
      for (int length = 0; length <= depth; length++) {
        Map<Word, Multivariate> next = new HashMap<>();
        for (Map.Entry<Word, Multivariate> entry : level.entrySet()) {
          Cancellation.check();
          found.put(entry.getKey(), atStart(entry.getValue()));
          for (int letter = 0; letter <= model.gains.length && length < depth; letter++) {
            Multivariate longer = derivative(entry.getValue(), letter);
            terms += longer.terms().size();
            Limit.TERMS.check(
                terms,
                "the start of the symbolic series",
                "Use depth " + length + " or less, or fewer symbols.");
            next.put(entry.getKey().concatenate(Word.of(letter)), longer);
          }
        }
        next.values().removeIf(formula -> formula.terms().isEmpty());
        level = next;
      }
      found.values().removeIf(formula -> formula.terms().isEmpty());
      outputs.add(found);
    }
    return outputs;
  }

  /** A node with the inputs at zero, so that the rates are g0. */
  private Multivariate formula(int root) {
    if (root == Derivatives.ZERO) {
      return new Multivariate();
    }
    for (int i : model.tape.under(List.of(root), any -> true)) {
      if (!formulas.containsKey(i)) {
        formulas.put(i, expanded(i));
      }
    }
    return known(root);
  }

  private Multivariate known(int node) {
    return Objects.requireNonNull(formulas.get(node));
  }

  private Multivariate expanded(int i) {
    Tape.Node node = model.tape.get(i);
    if (node.op() == Op.NUMBER || node.op() == Op.INPUT) {
      return Multivariate.of(node.number());
    } else if (node.op().isLeaf()) {
      return atoms.leaf(node.op(), node.a());
    }
    Multivariate a = known(node.a());
    Multivariate b = known(node.b());
    return switch (node.op()) {
      case ADD -> new Multivariate().add(Real.ONE, a).add(Real.ONE, b);
      case SUBTRACT -> new Multivariate().add(Real.ONE, a).add(Real.of(-1), b);
      case NEGATE -> new Multivariate().add(Real.of(-1), a);
      case MULTIPLY -> a.times(b);
      case DIVIDE -> a.times(atoms.inverse(b));
      default -> {
        Multivariate value = atoms.function(node.op(), a, b);
        value.terms().keySet().stream()
            .filter(m -> m.size() > 0)
            .forEach(m -> nodes.putIfAbsent(m.variable(0), i));
        yield value;
      }
    };
  }

  private Multivariate derivative(Multivariate f, int letter) {
    Multivariate sum = new Multivariate();
    f.terms()
        .forEach(
            (m, value) -> {
              for (int i = 0; i < m.size(); i++) {
                Multivariate slope =
                    Multivariate.of(
                        value.multiply(Real.of(m.exponent(i))),
                        m.times(Monomial.of(m.variable(i), -1)));
                sum.addProduct(slope, rate(m.variable(i), letter));
              }
            });
    return sum;
  }

  private Multivariate rate(int variable, int letter) {
    Multivariate rate = rates.get(List.of(variable, letter));
    if (rate == null) {
      Atoms.Atom atom = atoms.get(variable);
      if (atom.op() == Op.STATE) {
        rate = formula((letter == 0 ? model.rates : model.gains[letter - 1])[atom.index()]);
      } else {
        rate =
            atom.op().isLeaf() ? new Multivariate() : derivative(atom.arguments().get(0), letter);
        if (atom.op() != Atoms.BRACKETED && !rate.terms().isEmpty()) {
          rate =
              rate.times(
                  formula(
                      Derivatives.ofFunction(
                          model.tape, Objects.requireNonNull(nodes.get(variable)))));
        }
      }
      rates.put(List.of(variable, letter), rate);
    }
    return rate;
  }

  private Multivariate atStart(Multivariate f) {
    Multivariate sum = new Multivariate();
    f.terms()
        .forEach(
            (m, value) -> {
              Multivariate product = Multivariate.of(value);
              for (int i = 0; i < m.size(); i++) {
                product = product.times(atStart(m.variable(i), m.exponent(i)));
              }
              sum.add(Real.ONE, product);
            });
    return sum;
  }

  private Multivariate atStart(int variable, int exponent) {
    Multivariate power = starts.get(List.of(variable, exponent));
    if (power == null) {
      Atoms.Atom atom = atoms.get(variable);
      List<Multivariate> inner = atom.arguments().stream().map(this::atStart).toList();
      Multivariate value =
          switch (atom.op()) {
            case STATE -> formula(model.initial[atom.index()]);
            case VARYING, PI -> atoms.leaf(atom.op(), atom.index());
            case PARAM -> inner.get(0);
            default -> atoms.function(atom.op(), inner.get(0), inner.get(inner.size() - 1));
          };
      power = atoms.power(value, exponent);
      starts.put(List.of(variable, exponent), power);
    }
    return power;
  }
}
