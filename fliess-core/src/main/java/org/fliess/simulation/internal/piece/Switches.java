package org.fliess.simulation.internal.piece;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.fliess.model.internal.tape.Folding;
import org.fliess.model.internal.tape.Implicit;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Span;
import org.fliess.model.internal.tape.Tape;
import org.fliess.model.internal.taylor.TaylorProgram;
import org.fliess.simulation.internal.piece.Surface.Kind;
import org.fliess.simulation.internal.program.FlatProgram;
import org.fliess.simulation.internal.rewrite.Norm;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites the formulas of a problem as smooth ones, by giving each switch the formula of one side.
 * It records the surfaces that it meets on the way.
 */
final class Switches {
  /**
   * One way in which a surface can hold the motion. A disc has one for each part of its vector.
   *
   * @param function the node that is then zero
   * @param weight that of the part's square in the squared length
   */
  record Contact(Surface surface, int part, int function, double weight) {}

  /** From this exponent on, the base of a power is followed through each step. */
  private static final int HIGH_POWER = 5;

  final Folding folding = new Folding();
  final Surfaces shapes = new Surfaces(folding);

  /** The surfaces that matter to the rates, each after those that its function depends on. */
  final Map<Long, Surface> surfaces = new LinkedHashMap<>();

  /** The keys of the surfaces at which some term jumps. */
  final Set<Long> jumping = new HashSet<>();

  /** The keys of those at which a condition can turn. */
  final Set<Long> tested = new HashSet<>();

  /** The arguments of terms such as exp and tanh, which can be flat and then suddenly steep. */
  final Set<Integer> exponents = new LinkedHashSet<>();

  /** For each high power, its base. */
  final Map<Integer, Integer> bases = new LinkedHashMap<>();

  private final Tape tape = folding.tape;
  private final Tape source;
  private final Map<Long, Side> sides;

  /** The norms of the source whose directions are used, by node. */
  private final Map<Integer, Norm> norms;

  private final Map<Long, List<Contact>> discs = new HashMap<>();

  // The present pass over the source, and the surfaces of its present node.
  private @Nullable Contact raised;
  private boolean forOutputs;
  private boolean forConditions;
  private int[] results = {};
  private final List<Surface> met = new ArrayList<>();

  // The same of the last pass that raised no contact.
  private int[] lowered = {};
  private Map<Integer, List<Surface>> metLowered = Map.of();

  Switches(Problem problem, Map<Long, Side> sides) {
    source = problem.tape;
    norms = problem.norms;
    this.sides = sides;
  }

  Side side(Surface surface) {
    return sides.getOrDefault(surface.key(), surface.kind() == Kind.SIGN ? Side.ON : Side.ABOVE);
  }

  /** Whether the side of a surface has yet to be found from its value. */
  boolean isOpen(Surface surface) {
    return surface.kind() == Kind.SIGN && !sides.containsKey(surface.key());
  }

  /** A surface's function, less its level if it has one. */
  int offset(Surface surface) {
    if (surface.isTable()) {
      return beyondEdge(surface, 0);
    }
    return surface.kind() == Kind.STAIRCASE
        ? folding.apply(
            Op.SUBTRACT,
            surface.function(),
            tape.level(surface.key(), surface.term()),
            surface.term())
        : surface.function();
  }

  /** The argument of a table, less the start of its present interval or of a later one. */
  int beyondEdge(Surface table, int later) {
    Span span = table.term();
    int level =
        folding.apply(Op.ADD, tape.level(table.key(), span), folding.number(later, span), span);
    return folding.apply(
        Op.SUBTRACT, table.function(), folding.apply(Op.ENTRY, level, table.edges(), span), span);
  }

  /** Whether one of the surfaces so far slides, and depends on the unknowns of a block. */
  boolean slidesOnItsUnknowns(Implicit block) {
    boolean[] needed =
        tape.needed(
            surfaces.values().stream()
                .filter(s -> side(s) == Side.SLIDING)
                .map(Surface::function)
                .toList());
    return Arrays.stream(block.leaves()).anyMatch(leaf -> needed[leaf]);
  }

  /** None unless the surface holds the motion. */
  List<Contact> contacts(Surface surface) {
    if (surface.kind() == Kind.DISC) {
      return discs.getOrDefault(surface.key(), List.of());
    }
    return side(surface) == Side.SLIDING
        ? List.of(new Contact(surface, 0, offset(surface), 1))
        : List.of();
  }

  /** The rates below each sliding surface, but above the one that is raised. */
  int[] rates(int[] roots, @Nullable Contact raised) {
    Map<Integer, List<Surface>> byNode = pass(roots, raised, false);
    if (byNode.values().stream()
        .flatMap(List::stream)
        .allMatch(s -> surfaces.containsKey(s.key()))) {
      return Tape.select(results, roots);
    }
    boolean[] live = live(roots, beneath(i -> meets(byNode, i, s -> isOpen(s) || isAtZero(s))));
    // A switch that stands on its surface is about to leave it, and hides only what needs hiding.
    boolean[] soon = live(roots, beneath(i -> meets(byNode, i, s -> side(s) == Side.ON)));
    boolean[] partial = beneath(i -> mayHaveNoValue(source.get(i)));
    byNode.forEach(
        (node, found) -> {
          if (live[node] || (soon[node] && !partial[node])) {
            found.forEach(surface -> surfaces.putIfAbsent(surface.key(), surface));
          }
        });
    return Tape.select(results, roots);
  }

  /** Whether each condition holds, after the rates. Sliding counts as being on the surface. */
  boolean[] conditions(int[] roots) {
    forConditions = true;
    int[] values = rates(roots, null);
    forConditions = false;
    boolean[] truth = new boolean[values.length];
    for (int i = 0; i < truth.length; i++) {
      truth[i] = folding.value(values[i]) > 0;
    }
    return truth;
  }

  /**
   * The same for outputs, after the rates. An output's switch stays as it was written, unless the
   * state slides on it or stands at the zero of its root, where rounding would decide its value.
   */
  int[] outputs(int[] roots, @Nullable Contact raised) {
    pass(roots, raised, true);
    return Tape.select(results, roots);
  }

  /** Rewrites the nodes that the roots need, and gives the surfaces that each of them meets. */
  private Map<Integer, List<Surface>> pass(
      int[] roots, @Nullable Contact raised, boolean forOutputs) {
    this.raised = raised;
    this.forOutputs = forOutputs;
    boolean[] needed = source.needed(roots);
    results = new int[needed.length];
    Map<Integer, List<Surface>> byNode = new LinkedHashMap<>();
    for (int i = 0; i < needed.length; i++) {
      if (!needed[i]) {
        continue;
      }
      if (raised != null && isUnchanged(i, raised)) {
        results[i] = lowered[i];
        met.clear();
        met.addAll(metLowered.getOrDefault(i, List.of()));
      } else {
        met.clear();
        results[i] = resolve(i);
      }
      if (!met.isEmpty()) {
        byNode.put(i, List.copyOf(met));
      }
    }
    if (raised == null) {
      lowered = results;
      metLowered = byNode;
    }
    return byNode;
  }

  /** Whether raising a contact leaves a node as it was in the pass before, which raised none. */
  private boolean isUnchanged(int index, Contact contact) {
    Tape.Node node = source.get(index);
    return node.op().isLeaf()
        || (results[node.a()] == lowered[node.a()]
            && results[node.b()] == lowered[node.b()]
            && !meets(metLowered, index, surface -> surface.key() == contact.surface.key()));
  }

  private static boolean meets(
      Map<Integer, List<Surface>> byNode, int node, Predicate<Surface> kind) {
    List<Surface> found = byNode.get(node);
    return found != null && found.stream().anyMatch(kind);
  }

  private boolean mayHaveNoValue(Tape.Node node) {
    return FlatProgram.hasSingularPoints(node.op())
        && !source.get(node.op() == Op.DIVIDE ? node.b() : node.a()).isConstant();
  }

  /** The nodes of the source that are of a kind, or depend on one that is. */
  private boolean[] beneath(IntPredicate kind) {
    boolean[] found = new boolean[results.length];
    for (int i = 0; i < found.length; i++) {
      Tape.Node node = source.get(i);
      found[i] = kind.test(i) || (!node.op().isLeaf() && (found[node.a()] || found[node.b()]));
    }
    return found;
  }

  /**
   * What is multiplied by a switch that is off need not have a value, as in (z > 0)*sqrt(z). Its
   * own switches are found again from their values when that factor turns on.
   *
   * @param emptied the factors that hide nothing, although they are 0
   */
  private boolean[] live(int[] roots, boolean[] emptied) {
    boolean[] live = new boolean[results.length];
    Arrays.stream(roots).forEach(root -> live[root] = true);
    for (int i = live.length - 1; i >= 0; i--) {
      Tape.Node node = source.get(i);
      if (live[i] && !node.op().isLeaf()) {
        boolean product = node.op() == Op.MULTIPLY;
        boolean offA = folding.value(results[node.a()]) == 0 && !emptied[node.a()];
        boolean offB = folding.value(results[node.b()]) == 0 && !emptied[node.b()];
        live[node.a()] |= offA || !(product && offB);
        live[node.b()] |= !(offA && (product || node.op() == Op.DIVIDE));
      }
    }
    return live;
  }

  private int resolve(int index) {
    Tape.Node node = source.get(index);
    if (node.op().isLeaf()) {
      return folding.copy(node, 0, 0, 0);
    }
    int a = results[node.a()];
    int b = results[node.b()];
    Norm whole = node.op() == Op.DIVIDE ? norms.get(node.b()) : null;
    int result;
    if (whole != null && whole.weights().containsKey(node.a()) && folding.value(b) == 0) {
      result = direction(node, whole);
    } else if (tape.get(a).isConstant() && tape.get(b).isConstant() && !isCondition(node)) {
      return folding.copy(node, a, b, b);
    } else {
      Norm norm = norms.get(index);
      result = norm == null ? smooth(node.op(), a, b, node.span()) : length(norm, a, node.span());
    }
    return forOutputs && met.stream().noneMatch(this::holdsTheState)
        ? folding.copy(node, a, b, b)
        : result;
  }

  /** A comparison becomes a number even if it is constant, since it may switch a term off. */
  private static boolean isCondition(Tape.Node node) {
    return node.op() == Op.STEP || node.op() == Op.SIGN;
  }

  private boolean isAtZero(Surface surface) {
    return (surface.kind() == Kind.ROOT || surface.kind() == Kind.DISC)
        && side(surface) != Side.ABOVE;
  }

  boolean holdsTheState(Surface surface) {
    return (isAtZero(surface) || side(surface) == Side.SLIDING)
        && tape.get(surface.function()).uses(Op.STATE);
  }

  private int length(Norm norm, int square, Span span) {
    Surface disc = meet(Kind.DISC, square, span);
    if (side(disc) == Side.ABOVE) {
      return folding.apply(Op.SQRT, square, span);
    }
    List<Contact> contacts = new ArrayList<>();
    norm.weights()
        .forEach(
            (part, weight) ->
                contacts.add(new Contact(disc, contacts.size(), results[part], weight)));
    discs.putIfAbsent(disc.key(), contacts);
    return folding.number(0, span);
  }

  /** One part of a vector over its length, where that is zero: 1 if the part is raised. */
  private int direction(Tape.Node quotient, Norm norm) {
    Surface disc = meet(Kind.DISC, results[source.get(quotient.b()).a()], quotient.span());
    int part = List.copyOf(norm.weights().keySet()).indexOf(quotient.a());
    return folding.number(isRaised(disc, part) ? 1 : 0, quotient.span());
  }

  private int smooth(Op op, int a, int b, Span span) {
    return switch (op) {
      case ABS -> times(sign(a, false, span), a, span);
      case SIGN -> folding.number(sign(a, true, span), span);
      case STEP -> {
        int sign = sign(a, true, span);
        yield sign == 0 ? b : folding.number(Math.max(0, sign), span);
      }
      case MIN, MAX -> {
        int lead = sign(folding.apply(Op.SUBTRACT, a, b, span), false, span);
        yield lead == 0 ? (tape.get(b).isConstant() ? b : a) : (lead > 0) == (op == Op.MAX) ? a : b;
      }
      case FLOOR -> floor(a, span);
      case INTERVAL -> {
        long key = shapes.key(Kind.STAIRCASE, folding.apply(op, a, b, span));
        met.add(new Surface(key, Kind.STAIRCASE, a, span, b));
        yield tape.level(key, span);
      }
      case CEIL -> times(-1, floor(times(-1, a, span), span), span);
      case MOD -> {
        int turns = floor(folding.apply(Op.DIVIDE, a, b, span), span);
        yield folding.apply(Op.SUBTRACT, a, folding.apply(Op.MULTIPLY, b, turns, span), span);
      }
      case ATAN2 -> angle(a, b, span);
      case SQRT -> root(a, span);
      case CBRT -> {
        int sign = sign(a, false, span);
        yield times(sign, power(times(sign, a, span), folding.number(1.0 / 3, span), span), span);
      }
      case POWER -> power(a, b, span);
      case ASIN, ACOS, ACOSH -> {
        int square = folding.apply(Op.MULTIPLY, a, a, span);
        int gap = folding.apply(Op.SUBTRACT, folding.number(1, span), square, span);
        boolean atEnd = folding.isNumber(root(times(op == Op.ACOSH ? -1 : 1, gap, span), span));
        yield folding.apply(op, atEnd ? folding.number(sign(a, false, span), span) : a, span);
      }
      case EXP, EXPM1, SINH, COSH, TANH, ERF, ERFC -> {
        boolean bell = op == Op.ERF || op == Op.ERFC;
        watch(
            bell ? folding.apply(Op.MULTIPLY, a, a, span) : times(op == Op.TANH ? 2 : 1, a, span));
        yield folding.apply(op, a, span);
      }
      case EXCESS -> {
        watch(a);
        yield folding.apply(op, a, span);
      }
      default -> folding.apply(op, a, b, span);
    };
  }

  private void watch(int exponent) {
    if (!forOutputs) {
      exponents.add(exponent);
    }
  }

  private int power(int a, int b, Span span) {
    int power = anyPower(a, b, span);
    if (!forOutputs
        && !tape.get(a).isConstant()
        && tape.get(b).isConstant()
        && !(Math.abs(folding.value(b)) < HIGH_POWER)) {
      bases.put(power, a);
    }
    return power;
  }

  private int anyPower(int a, int b, Span span) {
    double n = Math.rint(folding.value(b));
    if (Math.abs(folding.value(b) - n) <= 4 * Math.ulp(n) && Math.abs(n) < 1 << 30) {
      int one = folding.number(1, span);
      int product =
          TaylorProgram.power(
              a, (int) Math.abs(n), one, (x, y) -> folding.apply(Op.MULTIPLY, x, y, span));
      return n < 0 ? folding.apply(Op.DIVIDE, one, product, span) : product;
    } else if (folding.value(b) == 0.5) {
      return root(a, span);
    } else if (!tape.get(a).isConstant() && !(folding.value(b) < 0) && isEmpty(a, span)) {
      // A power of zero is constant even if the exponent moves.
      int exponent = tape.get(b).isConstant() ? b : folding.number(1, span);
      return folding.apply(Op.POWER, folding.number(0, span), exponent, span);
    } else if (tape.get(b).isConstant()) {
      return folding.apply(Op.POWER, a, b, span);
    }
    int log = folding.apply(Op.LOG, a, span);
    return smooth(Op.EXP, folding.apply(Op.MULTIPLY, b, log, span), b, span);
  }

  private int root(int a, Span span) {
    return isEmpty(a, span) ? folding.number(0, span) : folding.apply(Op.SQRT, a, span);
  }

  private boolean isEmpty(int a, Span span) {
    return !tape.get(a).isConstant() && side(meet(Kind.ROOT, a, span)) == Side.ON;
  }

  /** atan2(y, x), from the arctangent of a ratio that is at most 1. */
  private int angle(int y, int x, Span span) {
    int signY = sign(y, true, span);
    int signX = sign(x, true, span);
    int lead = folding.apply(Op.SUBTRACT, times(signY, y, span), times(signX, x, span), span);
    boolean steep = sign(lead, false, span) > 0;
    int ratio = folding.apply(Op.DIVIDE, steep ? x : y, steep ? y : x, span);
    int part =
        signX == 0 && signY == 0 ? folding.number(0, span) : folding.apply(Op.ATAN, ratio, span);
    double turn = (signY < 0 ? -Math.PI : Math.PI) * (steep ? 0.5 : signX < 0 ? 1 : 0);
    return folding.apply(steep ? Op.SUBTRACT : Op.ADD, folding.number(turn, span), part, span);
  }

  private int floor(int a, Span span) {
    if (tape.get(a).isConstant()) {
      return folding.apply(Op.FLOOR, a, span);
    }
    Surface stairs = meet(Kind.STAIRCASE, a, span);
    int lower = folding.number(side(stairs) == Side.SLIDING && !isRaised(stairs, 0) ? 1 : 0, span);
    int level = folding.apply(Op.SUBTRACT, tape.level(stairs.key(), span), lower, span);
    if (!tape.get(a).uses(Op.STATE)) {
      return level;
    }
    // The step at zero is left to the sign, so that it slides as one with other switches there.
    boolean negative = sign(a, true, span) < 0;
    return folding.apply(
        negative ? Op.MIN : Op.MAX, level, folding.number(negative ? -1 : 0, span), span);
  }

  /** While the motion slides, a term without a jump has its value on the surface. */
  private int sign(int function, boolean jumps, Span span) {
    Surfaces.Normal normal = shapes.normal(function);
    if (folding.isNumber(normal.function())) {
      return (int) Math.signum(folding.value(normal.function()));
    }
    Surface surface = new Surface(normal.key(), Kind.SIGN, normal.function(), span);
    met.add(surface);
    if (jumps && !forOutputs) {
      (forConditions ? tested : jumping).add(surface.key());
    }
    return normal.sign()
        * switch (side(surface)) {
          case BELOW -> -1;
          case ON -> 0;
          case ABOVE -> 1;
          case SLIDING -> !jumps || forConditions ? 0 : isRaised(surface, 0) ? 1 : -1;
        };
  }

  private Surface meet(Kind kind, int function, Span span) {
    Surface surface = new Surface(shapes.key(kind, function), kind, function, span);
    met.add(surface);
    return surface;
  }

  private boolean isRaised(Surface surface, int part) {
    return raised != null && raised.surface.key() == surface.key() && raised.part == part;
  }

  private int times(int factor, int a, Span span) {
    return factor == -1
        ? folding.apply(Op.NEGATE, a, span)
        : folding.apply(Op.MULTIPLY, a, folding.number(factor, span), span);
  }
}
