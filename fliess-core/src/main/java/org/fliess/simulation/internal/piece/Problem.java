package org.fliess.simulation.internal.piece;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fliess.InputException;
import org.fliess.internal.Lazy;
import org.fliess.model.internal.system.Feature;
import org.fliess.model.internal.tape.Folding;
import org.fliess.model.internal.tape.Implicit;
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

  /** The model's own states and its unknowns, without their derivatives. */
  public final int states;

  public final List<String> stateNames;

  /** As {@link Setup#columnNames} gives them. */
  public final List<String> columnNames;

  /** The rates as they were written, switches included, for values alone. */
  public final FlatProgram asWritten;

  public final LoopPrograms loop;

  /** The nonlinear equations as they were written. */
  public final List<RootProgram> roots;

  final List<Implicit> implicit;
  final boolean hasTables;
  final Tape tape;
  final int[] rates;
  final int[] outputs;
  final int[] conditions;

  /** The norms of which a rate uses the direction, by node. */
  final Map<Integer, Norm> norms = new HashMap<>();

  private final FlatProgram start;
  private final boolean overflows;
  private final Map<Map<Long, Side>, Piece> pieces = new ConcurrentHashMap<>();
  private final Lazy<Problem> rescaled;

  private Problem(Setup setup, Tape source, RunFormulas given, boolean mayRescale) {
    this.setup = setup;
    stateNames =
        Stream.concat(
                setup.model().stateNames().stream(),
                given.implicit().stream().flatMap(block -> block.names().stream()))
            .toList();
    columnNames = setup.columnNames();
    Folding folding = new Folding();
    tape = folding.tape;
    RunFormulas written =
        given
            .select(source.rewrite(source.needed(given.all()), folding::copy))
            .withUnknowns(setup, folding);
    overflows = folding.overflowed() && undefinedConstant(tape, written.all()) != null;
    RunFormulas formulas = written.select(Rewriting.of(folding, written.all()));
    rates = formulas.rates();
    outputs = formulas.outputs();
    conditions = formulas.conditions();
    states = rates.length;
    boolean[] needed = tape.needed(rates);
    for (int i = 0; i < needed.length; i++) {
      Norm norm = needed[i] ? Norm.ofDirection(folding, tape.get(i)) : null;
      if (norm != null) {
        norms.put(tape.get(i).b(), norm);
      }
    }
    asWritten = FlatProgram.ofValues(tape, rates, states);
    start = FlatProgram.ofValues(tape, Variations.ofInitial(setup, folding, formulas.initial()), 0);
    implicit = formulas.implicit();
    roots = implicit.stream().map(block -> RootProgram.of(setup, folding, block)).toList();
    hasTables = IntStream.range(0, tape.size()).anyMatch(i -> tape.get(i).op() == Op.ARRAY);
    loop = new LoopPrograms(setup, folding, formulas);
    rescaled =
        new Lazy<>(
            () -> {
              if (!mayRescale) {
                return this;
              }
              Rescaling safe = new Rescaling(source);
              return new Problem(setup, safe.tape, given.map(safe::of), false);
            });
  }

  /** Refuses a name that cannot be set, and a formula of numbers that has no value. */
  public static Problem of(Setup setup) {
    if (setup.tangents() == Setup.Tangents.SAMPLE) {
      setup
          .model()
          .require(
              "the outputs have no derivatives by single samples of the inputs. Leave that line out.",
              Feature.DIRECT_TERM,
              Feature.UNKNOWNS);
    }
    Joining joined = new Joining(setup);
    Problem problem = new Problem(setup, joined.tape, joined.formulas, true);
    if (problem.overflows && problem.rescaled().overflows) {
      throw noValue(Objects.requireNonNull(undefinedConstant(joined.tape, joined.formulas.all())));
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
