package org.fliess.simulation.internal.program;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.fliess.model.internal.tape.Folding;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Span;
import org.fliess.model.internal.tape.Tape;
import org.fliess.model.internal.taylor.TaylorProgram;
import org.fliess.simulation.internal.program.Surface.Kind;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites the formulas of a problem as smooth ones, by giving each switch the formula of one side.
 * It records the surfaces that it meets on the way.
 */
final class Switches {
  /** A switching function without its constant factors, and the sign of those. */
  private record Reduced(int node, int sign) {}

  final Folding folding = new Folding();

  /** The surfaces that matter to the rates, each after those that its function depends on. */
  final Map<Long, Surface> surfaces = new LinkedHashMap<>();

  /** The keys of the surfaces at which some term jumps. */
  final Set<Long> jumping = new HashSet<>();

  /** The arguments of terms such as exp and tanh, which can be flat and then suddenly steep. */
  final Set<Integer> exponents = new LinkedHashSet<>();

  private final Tape tape = folding.tape;
  private final Tape source;
  private final Map<Long, Side> sides;
  private final List<Long> hashes = new ArrayList<>();

  // The present pass over the source, and the surfaces of its present node.
  private @Nullable Surface raised;
  private boolean forOutputs;
  private final List<Surface> met = new ArrayList<>();

  Switches(Tape source, Map<Long, Side> sides) {
    this.source = source;
    this.sides = sides;
  }

  Side side(Surface surface) {
    return sides.getOrDefault(surface.key(), surface.kind() == Kind.SIGN ? Side.ON : Side.ABOVE);
  }

  /** The rates below each sliding surface, but above the one that is raised. */
  int[] rates(int[] roots, @Nullable Surface raised) {
    this.raised = raised;
    forOutputs = false;
    boolean[] needed = source.needed(roots);
    int[] results = new int[needed.length];
    boolean[] emptied = new boolean[needed.length];
    Map<Integer, List<Surface>> byNode = new TreeMap<>();
    for (int i = 0; i < needed.length; i++) {
      if (needed[i]) {
        Tape.Node node = source.get(i);
        boolean leaf = node.op().isLeaf();
        met.clear();
        results[i] =
            leaf
                ? resolve(node, 0, 0, 0)
                : resolve(node, results[node.a()], results[node.b()], results[node.c()]);
        emptied[i] = !leaf && (emptied[node.a()] || emptied[node.b()]);
        if (!met.isEmpty()) {
          byNode.put(i, List.copyOf(met));
          emptied[i] |= met.stream().anyMatch(s -> s.kind() == Kind.ROOT && side(s) == Side.ON);
        }
      }
    }
    boolean[] live = live(roots, results, emptied);
    byNode.forEach(
        (node, found) -> {
          if (live[node]) {
            found.forEach(surface -> surfaces.putIfAbsent(surface.key(), surface));
          }
        });
    return Tape.select(results, roots);
  }

  /**
   * The same for outputs, after the rates. An output's switch stays as it was written, unless the
   * state slides on it or stands at the zero of its root, where rounding would decide its value.
   */
  int[] outputs(int[] roots, @Nullable Surface raised) {
    this.raised = raised;
    forOutputs = true;
    return Tape.select(source.rewrite(source.needed(roots), this::resolve), roots);
  }

  /** What is multiplied by a switch that is off need not have a value: (z > 0)*sqrt(z). */
  private boolean[] live(int[] roots, int[] results, boolean[] emptied) {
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

  private int resolve(Tape.Node node, int a, int b, int c) {
    Op op = node.op();
    if (op.isLeaf() || (tape.get(a).isConstant() && tape.get(b).isConstant())) {
      return folding.copy(node, a, b, c);
    }
    Span span = node.span();
    met.clear();
    int result = smooth(op, a, b, span);
    boolean held = met.stream().anyMatch(this::holdsTheState);
    return forOutputs && !held ? folding.copy(node, a, b, c) : result;
  }

  private boolean holdsTheState(Surface surface) {
    return side(surface) == (surface.kind() == Kind.ROOT ? Side.ON : Side.SLIDING)
        && tape.get(surface.function()).uses(Op.STATE);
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
    return !tape.get(a).isConstant() && meet(Kind.ROOT, a, span) == Side.ON;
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
    Side side = meet(Kind.STAIRCASE, a, span);
    int level = tape.level(met.get(met.size() - 1).key(), span);
    return folding.apply(
        Op.SUBTRACT, level, folding.number(side == Side.BELOW ? 1 : 0, span), span);
  }

  private int sign(int function, boolean jumps, Span span) {
    if (folding.isNumber(function)) {
      return (int) Math.signum(folding.value(function));
    }
    Reduced reduced = reduce(function);
    Side side = meet(Kind.SIGN, reduced.node, span);
    if (jumps && !forOutputs) {
      jumping.add(met.get(met.size() - 1).key());
    }
    return side == Side.ON ? 0 : side == Side.ABOVE ? reduced.sign : -reduced.sign;
  }

  /** Notes a surface, and gives its side in the present pass. */
  private Side meet(Kind kind, int function, Span span) {
    // Negative, unlike the key of a varying param.
    long key = mix(hash(function), kind.name().hashCode()) | Long.MIN_VALUE >> 1;
    Surface surface = new Surface(key, kind, function, span);
    met.add(surface);
    Side side = side(surface);
    if (side != Side.SLIDING) {
      return side;
    }
    return raised != null && raised.key() == key ? Side.ABOVE : Side.BELOW;
  }

  Reduced reduce(int function) {
    int node = function;
    int sign = 1;
    while (true) {
      Tape.Node top = tape.get(node);
      boolean scaled = top.op() == Op.MULTIPLY || top.op() == Op.DIVIDE;
      if (top.op() == Op.NEGATE || (scaled && Math.abs(folding.value(top.b())) > 0)) {
        sign *= top.op() == Op.NEGATE || folding.value(top.b()) < 0 ? -1 : 1;
        node = top.a();
      } else if (top.op() == Op.MULTIPLY && folding.isNumber(top.a())) {
        sign *= folding.value(top.a()) < 0 ? -1 : 1;
        node = top.b();
      } else if (top.op() == Op.SUBTRACT && comesAfter(top.a(), top.b())) {
        return new Reduced(tape.apply(Op.SUBTRACT, top.b(), top.a(), top.span()), -sign);
      } else {
        return new Reduced(node, sign);
      }
    }
  }

  /**
   * If a function is zero where one state equals a constant, that state and the constant's node.
   */
  int @Nullable [] fixedState(int function) {
    Tape.Node top = tape.get(reduce(function).node);
    if (top.op() == Op.STATE) {
      return new int[] {top.a(), folding.number(0, top.span())};
    }
    boolean sum = top.op() == Op.SUBTRACT || top.op() == Op.ADD;
    if (!sum || tape.get(top.a()).op() != Op.STATE || !tape.get(top.b()).isConstant()) {
      return null;
    }
    return new int[] {
      tape.get(top.a()).a(), times(top.op() == Op.ADD ? -1 : 1, top.b(), top.span())
    };
  }

  /** An order on nodes that is the same on every tape, with constants last. */
  private boolean comesAfter(int a, int b) {
    boolean constant = tape.get(a).isConstant();
    return constant == tape.get(b).isConstant() ? hash(a) > hash(b) : constant;
  }

  private int times(int factor, int a, Span span) {
    return factor == -1
        ? folding.apply(Op.NEGATE, a, span)
        : folding.apply(Op.MULTIPLY, a, folding.number(factor, span), span);
  }

  /** A number that stands for a node's formula, whatever tape it is on. */
  private long hash(int index) {
    while (hashes.size() <= index) {
      Tape.Node node = tape.get(hashes.size());
      boolean leaf = node.op().isLeaf();
      long own =
          mix(node.op().name().hashCode(), Double.doubleToLongBits(node.number().doubleValue()));
      hashes.add(
          mix(mix(own, leaf ? node.key() : hashes.get(node.a())), leaf ? 0 : hashes.get(node.b())));
    }
    return hashes.get(index);
  }

  private static long mix(long a, long b) {
    long x = (a * 0x9E3779B97F4A7C15L + b) * 0xBF58476D1CE4E5B9L;
    x = (x ^ (x >>> 32)) * 0x94D049BB133111EBL;
    return x ^ (x >>> 29);
  }
}
