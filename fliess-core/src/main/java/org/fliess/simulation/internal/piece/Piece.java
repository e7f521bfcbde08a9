package org.fliess.simulation.internal.piece;

import java.util.Arrays;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fliess.internal.Lazy;
import org.fliess.model.internal.tape.Folding;
import org.fliess.model.internal.tape.Implicit;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Tape;
import org.fliess.simulation.internal.program.FlatProgram;
import org.fliess.simulation.internal.program.Rounding;
import org.fliess.simulation.internal.program.Setup;
import org.jspecify.annotations.Nullable;

/**
 * A problem where every switch has taken a side: smooth equations, and the guards that say how long
 * they hold. A model without switches has one piece. Immutable.
 */
public final class Piece {
  /** Where the Taylor coefficients of a node start, and the last of them that is not zero. */
  public record Row(int slot, int degree) {}

  /** A product of this many factors, each with a double zero, has no term that a step can see. */
  private static final int MANY_FACTORS = 8;

  /**
   * The error of the share that a sliding switch takes of its force, from solving for all of them.
   */
  public static final double SHARE_ERROR = 64 * Rounding.UNIT;

  /** The side of each surface that matters here, by its key. */
  public final Map<Long, Side> sides;

  /** Whether some of those have not been chosen yet, and stand on their surfaces until then. */
  public final boolean hasOpenSides;

  /** Its results are the rates of the states and of their derivatives. */
  public final FlatProgram program;

  /** The same results alone, in an array without the series, which is far smaller. */
  public final Lazy<FlatProgram> ratesAlone;

  /** Its results are the outputs, and then their derivatives by direction. */
  public final FlatProgram outputs;

  /** Its results are the states moved onto the surfaces that hold them; null if none does. */
  public final @Nullable FlatProgram correction;

  /** Whether the steps move the states off those surfaces. */
  public final boolean drifts;

  /** While the motion slides: for each state, the slot of the size of the forces that hold it. */
  public final int[] forceSlots;

  /** For each update, whether its condition holds here. */
  public final boolean[] truth;

  public final Guard[] guards;

  /** The nonlinear equations on these sides of their switches. */
  public final List<RootProgram> roots;

  /**
   * Equations that have a kink at which the root ends from both sides, if the run is held there.
   */
  public final @Nullable Implicit folded;

  /** The arguments of exponentials, and the bases of high powers. */
  public final Row[] exponents;

  public final Row[] bases;

  /** The formulas, with the node of each rate and of each guard's row. */
  public final Tape tape;

  public final int[] rateNodes;
  public final int[] guardNodes;

  private final Set<Trait> traits = EnumSet.noneOf(Trait.class);

  Piece(Problem problem, Map<Long, Side> wanted) {
    Setup setup = problem.setup;
    Switches switches = new Switches(problem, wanted);
    Folding folding = switches.folding;
    List<Implicit> implicit =
        problem.implicit.stream()
            .map(block -> block.map(nodes -> switches.rates(nodes, null)))
            .toList();
    folded = implicit.stream().filter(switches::slidesOnItsUnknowns).findFirst().orElse(null);
    Sliding sliding = new Sliding(problem, switches);
    truth =
        problem.conditions.length == 0 ? new boolean[0] : switches.conditions(problem.conditions);
    Conditions conditions = new Conditions(setup, switches, sliding);
    Collection<Surface> surfaces = switches.surfaces.values();
    sides = surfaces.stream().collect(Collectors.toUnmodifiableMap(Surface::key, switches::side));
    hasOpenSides = surfaces.stream().anyMatch(switches::isOpen);
    tape = folding.tape;
    rateNodes = sliding.rates;
    guardNodes = conditions.rows();

    boolean[] needed = tape.needed(rateNodes, guardNodes);
    int[] exponentNodes = switches.exponents.stream().mapToInt(Integer::intValue).toArray();
    int[] baseNodes =
        switches.bases.entrySet().stream()
            .filter(power -> needed[power.getKey()])
            .mapToInt(Map.Entry::getValue)
            .distinct()
            .toArray();
    int[] rows =
        Stream.of(guardNodes, exponentNodes, baseNodes).flatMapToInt(Arrays::stream).toArray();
    int[] rates = Variations.of(setup, folding, rateNodes);
    int[] forces = sliding.forces();
    program =
        FlatProgram.ofFlow(
            tape,
            rates,
            rows,
            IntStream.concat(Arrays.stream(conditions.values()), Arrays.stream(forces)).toArray(),
            setup);
    ratesAlone = new Lazy<>(() -> FlatProgram.ofValues(tape, rates, rates.length));
    forceSlots = Arrays.stream(forces).map(program::slot).toArray();
    guards = conditions.guards(program);
    exponents = rows(exponentNodes);
    bases = rows(baseNodes);

    int[] columns = Variations.of(setup, folding, sliding.outputs(problem.outputs));
    outputs = FlatProgram.ofValues(tape, columns, rates.length);
    int[] corrected = Variations.of(setup, folding, sliding.corrected());
    correction = corrected.length == 0 ? null : FlatProgram.ofValues(tape, corrected, rates.length);
    drifts = correction != null && sliding.drifts();

    roots = implicit.stream().map(block -> RootProgram.of(setup, folding, block)).toList();

    note(Trait.TABLES, problem.hasTables);
    note(Trait.UNKNOWNS, !roots.isEmpty());
    note(Trait.SWITCHES, guards.length > 0);
    note(
        Trait.HELD_ON_A_SWITCH,
        surfaces.stream().anyMatch(s -> switches.holdsTheState(s) || switches.side(s) == Side.ON));
    note(Trait.BREAKING_AWAY, sliding.contacts.stream().anyMatch(sliding::breaksAway));
    note(Trait.SUPPLIED_INPUTS, setup.formulas().stream().anyMatch(Objects::isNull));
    note(Trait.UPDATES, !problem.loop.updates.isEmpty());
    note(Trait.DELAYS, !problem.loop.lags.isEmpty());
    note(Trait.TANGENTS, setup.directions() > 0);
    note(Trait.HIGH_POWERS, bases.length > 0 || mostFactors(needed) >= MANY_FACTORS);
  }

  public boolean has(Trait trait) {
    return traits.contains(trait);
  }

  /** Whether it has no trait beyond these. */
  public boolean needsOnly(Set<Trait> supported) {
    return supported.containsAll(traits);
  }

  /** Whether a rate of some switching function is held at zero too. */
  public boolean slidesAtHigherOrder() {
    return Arrays.stream(guards).anyMatch(guard -> guard.derivative() > 0);
  }

  private void note(Trait trait, boolean present) {
    if (present) {
      traits.add(trait);
    }
  }

  private Row[] rows(int[] nodes) {
    return Arrays.stream(nodes)
        .mapToObj(node -> new Row(program.slot(node), program.degree(node)))
        .toArray(Row[]::new);
  }

  /** The greatest number of moving factors in one product, once sums are multiplied out. */
  private int mostFactors(boolean[] needed) {
    int[] factors =
        tape.rewrite(
            needed,
            (node, a, b, c) ->
                node.isConstant()
                    ? 0
                    : Math.min(
                        MANY_FACTORS,
                        node.op() == Op.MULTIPLY ? a + b : Math.max(1, Math.max(a, b))));
    return Arrays.stream(factors).max().orElse(0);
  }
}
