package org.fliess.simulation.internal.piece;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.fliess.InputException;
import org.fliess.internal.Lazy;
import org.fliess.model.internal.system.CompiledFormula;
import org.fliess.model.internal.system.Equations;
import org.fliess.model.internal.system.Feature;
import org.fliess.model.internal.tape.Folding;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Rescaling;
import org.fliess.model.internal.tape.Span;
import org.fliess.model.internal.tape.Tape;
import org.fliess.simulation.internal.program.FlatProgram;
import org.fliess.simulation.internal.program.Setup;
import org.fliess.simulation.internal.program.Variables;
import org.fliess.simulation.internal.rewrite.Norm;
import org.fliess.simulation.internal.rewrite.Rewriting;
import org.jspecify.annotations.Nullable;

/**
 * A model joined with the formulas of its inputs, on one tape in which only the varying params are
 * still params. Thread-safe.
 */
public final class Problem {
  /** Past this many the pieces are forgotten, and made again as they are needed. */
  private static final int MOST_PIECES = 512;

  public final Setup setup;

  /** The model's own states, without their derivatives. */
  public final int states;

  public final List<String> stateNames;

  /** As {@link Setup#columnNames} gives them. */
  public final List<String> columnNames;

  /** The rates as they were written, switches included, for values alone. */
  public final FlatProgram asWritten;

  final Tape tape;
  final int[] rates;
  final int[] outputs;

  /** The norms of which a rate uses the direction, by node. */
  final Map<Integer, Norm> norms = new HashMap<>();

  private final FlatProgram start;
  private final boolean overflows;
  private final Map<Map<Long, Side>, Piece> pieces = new ConcurrentHashMap<>();
  private final Lazy<Problem> rescaled;

  private Problem(Setup setup, Tape source, int[][] roots, boolean mayRescale) {
    this.setup = setup;
    stateNames = setup.model().stateNames();
    columnNames = setup.columnNames();
    Folding folding = new Folding();
    tape = folding.tape;
    int[] copies = source.rewrite(source.needed(roots), folding::copy);
    overflows =
        folding.overflowed()
            && undefinedConstant(
                    tape,
                    Arrays.stream(roots)
                        .map(group -> Tape.select(copies, group))
                        .toArray(int[][]::new))
                != null;
    int[] initial = Tape.select(copies, roots[0]);
    int[][] written = {Tape.select(copies, roots[1]), Tape.select(copies, roots[2])};
    int[] rewritten = Rewriting.of(folding, written);
    rates = Tape.select(rewritten, written[0]);
    outputs = Tape.select(rewritten, written[1]);
    states = rates.length;
    boolean[] needed = tape.needed(rates);
    for (int i = 0; i < needed.length; i++) {
      Norm norm = needed[i] ? Norm.ofDirection(folding, tape.get(i)) : null;
      if (norm != null) {
        norms.put(tape.get(i).b(), norm);
      }
    }
    asWritten = FlatProgram.ofValues(tape, rates, states);
    start = FlatProgram.ofValues(tape, Variations.ofInitial(setup, folding, initial), 0);
    rescaled =
        new Lazy<>(
            () -> {
              if (!mayRescale) {
                return this;
              }
              Rescaling safe = new Rescaling(source);
              int[][] safeRoots = Arrays.stream(roots).map(safe::of).toArray(int[][]::new);
              return new Problem(setup, safe.tape, safeRoots, false);
            });
  }

  /** Refuses a name that cannot be set, and a formula of numbers that has no value. */
  public static Problem of(Setup setup) {
    Equations model = setup.model();
    model.require("a long run cannot take this model. Leave that line out.", Feature.DIRECT_TERM);
    Tape tape = new Tape();
    Map<Tape.Node, Integer> keys = new HashMap<>();
    for (String name : setup.varying()) {
      if (keys.putIfAbsent(model.tape.get(model.settable(name)), keys.size()) != null) {
        throw new InputException("'%s' is named twice. Give each name once.".formatted(name));
      }
    }
    int[] inputs = new int[setup.formulas().size()];
    for (int i = 0; i < inputs.length; i++) {
      CompiledFormula formula = setup.formulas().get(i);
      inputs[i] =
          formula == null
              ? -1
              : formula
                  .tape
                  .rewrite(formula.tape.needed(new int[] {formula.root}), tape::copy)[formula.root];
    }
    int[] copies =
        model.tape.rewrite(
            model.tape.needed(model.roots()),
            (node, a, b, c) -> {
              if (node.op() == Op.PARAM) {
                Integer key = keys.get(node);
                return key == null ? a : tape.leaf(Op.VARYING, key, node.span());
              }
              boolean given = node.op() == Op.INPUT && inputs[node.a()] >= 0;
              return given ? inputs[node.a()] : tape.copy(node, a, b, c);
            });
    int[] columns = Arrays.copyOf(Tape.select(copies, model.outputs()), setup.columnNames().size());
    for (int i = 0; i < columns.length - model.outputs().size(); i++) {
      columns[model.outputs().size() + i] =
          tape.leaf(Op.STATE, i, model.tape.get(model.initial().get(i)).span());
    }
    int[][] roots = {
      Tape.select(copies, model.initial()), Tape.select(copies, model.rates()), columns
    };
    Problem problem = new Problem(setup, tape, roots, true);
    if (problem.overflows && problem.rescaled().overflows) {
      throw noValue(Objects.requireNonNull(undefinedConstant(tape, roots)));
    }
    return problem.overflows ? problem.rescaled() : problem;
  }

  /** The first constant without a finite value, outside the branches that are not chosen. */
  private static @Nullable Span undefinedConstant(Tape tape, int[][] roots) {
    double[] values = tape.constants();
    boolean[] taken = tape.taken(values, roots);
    return IntStream.range(0, values.length)
        .filter(i -> taken[i] && !Double.isFinite(values[i]))
        .mapToObj(i -> tape.get(i).span())
        .findFirst()
        .orElse(null);
  }

  private static InputException noValue(Span term) {
    return term.error(
        "'%s' has no finite real value. Change the numbers in it.".formatted(term.excerpt()));
  }

  /** The same equations with no overflow inside a moderate term; this one if it has none. */
  public Problem rescaled() {
    return rescaled.get();
  }

  /** The smooth equations that hold where each surface has its side; others take their default. */
  public Piece piece(Map<Long, Side> sides) {
    if (pieces.size() > MOST_PIECES) {
      pieces.clear();
    }
    return pieces.computeIfAbsent(sides, wanted -> new Piece(this, wanted));
  }

  /** The initial states and then their derivatives, for these varying values. */
  public double[] initial(double[] varying) {
    double[] w = start.workspace(Variables.of(varying));
    double[] z = new double[start.results.length];
    boolean finite = true;
    for (int i = 0; i < z.length; i++) {
      z[i] = w[start.results[i]];
      finite &= Double.isFinite(z[i]);
    }
    if (finite) {
      return z;
    }
    throw noValue(Objects.requireNonNull(start.undefinedTerm(w)));
  }

  /** Whether a varying value decides an exponent, and so whether a base may be negative. */
  public boolean hasVaryingExponent() {
    for (int i = 0; i < tape.size(); i++) {
      Tape.Node node = tape.get(i);
      if (node.op() == Op.POWER
          && !node.isConstant()
          && tape.get(node.b()).isConstant()
          && tape.get(node.b()).op() != Op.NUMBER) {
        return true;
      }
    }
    return false;
  }
}
