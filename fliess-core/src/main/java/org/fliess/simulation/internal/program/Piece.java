package org.fliess.simulation.internal.program;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.fliess.model.internal.tape.Folding;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Span;
import org.fliess.model.internal.tape.Tape;
import org.fliess.simulation.internal.program.Guard.Rule;

/**
 * A problem where every switch has taken a side: smooth equations, and the guards that say how long
 * they hold. A model without switches has one piece. Immutable.
 */
public final class Piece {
  /** A guard whose rows are still nodes. */
  private record Condition(Surface surface, Rule rule, Side target, int node, int sign) {}

  /** The side of each surface that matters here, by its key. */
  public final Map<Long, Side> sides;

  /** Its results are the rates of the states and of their derivatives. */
  public final StepProgram program;

  /** Its results are the outputs, and then their derivatives by direction. */
  public final StepProgram outputs;

  public final Guard[] guards;

  /** The formulas, with the node of each rate and of each guard's row. */
  public final Tape tape;

  public final int[] rateNodes;
  public final int[] guardNodes;

  /** The slot and the degree of each argument of an exponential. */
  public final int[] exponentSlots;

  public final int[] exponentDegrees;

  Piece(Problem problem, Map<Long, Side> wanted) {
    Setup setup = problem.setup;
    Switches switches = new Switches(problem.tape, wanted);
    Folding folding = switches.folding;
    Sliding sliding = new Sliding(problem, switches);
    Map<Long, Side> used = new HashMap<>();
    List<Condition> conditions = new ArrayList<>();
    for (Surface surface : switches.surfaces.values()) {
      used.put(surface.key(), switches.side(surface));
      addConditions(surface, switches, sliding, conditions);
    }
    sides = Map.copyOf(used);

    int count = conditions.size();
    int[] guarded =
        Variations.of(setup, folding, conditions.stream().mapToInt(Condition::node).toArray());
    int[] exponents = switches.exponents.stream().mapToInt(Integer::intValue).toArray();
    int[] rows =
        IntStream.concat(Arrays.stream(guarded, 0, count), Arrays.stream(exponents)).toArray();
    List<Integer> values = new ArrayList<>(Arrays.stream(guarded).boxed().toList());
    int[][] fixed = new int[count][];
    for (int i = 0; i < count; i++) {
      Condition c = conditions.get(i);
      boolean arrives = c.rule != Rule.RELEASE && !c.rule.isLoose();
      int[] found = switches.fixedState(c.rule == Rule.EMPTY ? c.surface.function() : c.node);
      fixed[i] = arrives && found != null ? found : new int[] {-1, c.node};
      values.add(fixed[i][1]);
    }
    int[] rates = Variations.of(setup, folding, sliding.rates);
    int[] extra = values.stream().mapToInt(Integer::intValue).toArray();
    program = StepProgram.ofFlow(folding.tape, rates, rows, extra, setup);
    tape = folding.tape;
    rateNodes = sliding.rates;
    guardNodes = Arrays.copyOf(guarded, count);
    guards = new Guard[count];
    for (int i = 0; i < count; i++) {
      Condition c = conditions.get(i);
      int[] slopes = new int[setup.directions()];
      for (int d = 0; d < slopes.length; d++) {
        slopes[d] = program.slot(guarded[count * (1 + d) + i]);
      }
      guards[i] =
          new Guard(
              c.surface,
              c.rule,
              c.target,
              program.slot(c.node),
              program.degree(c.node),
              c.sign,
              fixed[i][0],
              program.slot(fixed[i][1]),
              slopes);
    }
    exponentSlots = Arrays.stream(exponents).map(program::slot).toArray();
    exponentDegrees = Arrays.stream(exponents).map(program::degree).toArray();
    int[] columns = Variations.of(setup, folding, sliding.outputs(problem.outputs));
    outputs = StepProgram.ofValues(folding.tape, columns, rates.length);
  }

  private static void addConditions(
      Surface surface, Switches switches, Sliding sliding, List<Condition> into) {
    Folding folding = switches.folding;
    Span span = surface.term();
    Side side = switches.side(surface);
    int g = sliding.offset(surface);
    int one = folding.number(1, span);
    if (side == Side.SLIDING) {
      int j = sliding.surfaces.indexOf(surface);
      int rest = folding.apply(Op.SUBTRACT, one, sliding.shares[j], span);
      into.add(new Condition(surface, Rule.DRIFT, Side.BELOW, g, 1));
      into.add(new Condition(surface, Rule.DRIFT, Side.ABOVE, g, -1));
      into.add(new Condition(surface, Rule.RELEASE, Side.ABOVE, sliding.effects[j], -1));
      into.add(new Condition(surface, Rule.RELEASE, Side.BELOW, sliding.shares[j], 1));
      into.add(new Condition(surface, Rule.RELEASE, Side.ABOVE, rest, 1));
    } else if (surface.kind() == Surface.Kind.STAIRCASE) {
      into.add(new Condition(surface, Rule.CROSSING, Side.BELOW, g, 1));
      into.add(
          new Condition(
              surface, Rule.JUMP, Side.ABOVE, folding.apply(Op.SUBTRACT, g, one, span), -1));
    } else if (surface.kind() == Surface.Kind.SIGN) {
      Rule rule =
          side != Side.ON && switches.jumping.contains(surface.key()) ? Rule.JUMP : Rule.CROSSING;
      if (side != Side.BELOW) {
        into.add(new Condition(surface, rule, Side.BELOW, g, 1));
      }
      if (side != Side.ABOVE) {
        into.add(new Condition(surface, rule, Side.ABOVE, g, -1));
      }
    } else if (side == Side.ON) {
      into.add(new Condition(surface, Rule.REFILL, Side.ABOVE, g, -1));
      into.add(new Condition(surface, Rule.DOMAIN, Side.BELOW, g, 1));
    } else {
      // An argument such as (1 - t)² only touches zero, but the series of its root crosses it.
      into.add(new Condition(surface, Rule.EMPTY, Side.ON, g, 1));
      into.add(new Condition(surface, Rule.EMPTY, Side.ON, folding.apply(Op.SQRT, g, span), 1));
    }
  }
}
