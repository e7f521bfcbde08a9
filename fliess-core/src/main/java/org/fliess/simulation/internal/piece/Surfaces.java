package org.fliess.simulation.internal.piece;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.fliess.model.internal.tape.Folding;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Span;
import org.fliess.model.internal.tape.Tape;
import org.fliess.simulation.internal.rewrite.Sum;
import org.jspecify.annotations.Nullable;

/** Tells which switching functions vanish at the same place, whatever tape they are on. */
final class Surfaces {
  /** The function that stands for all its multiples, and the sign of the factor that gives one. */
  record Normal(long key, int function, int sign) {}

  /** A function is zero where a state has the value of a constant node. */
  record FixedState(int state, int value) {}

  private final Folding folding;
  private final Tape tape;
  private final Map<Integer, Normal> normals = new HashMap<>();
  private final List<Long> hashes = new ArrayList<>();

  Surfaces(Folding folding) {
    this.folding = folding;
    tape = folding.tape;
  }

  /** The key of a surface that only this very formula has. */
  long key(Surface.Kind kind, int function) {
    return mix(hash(function), kind.name().hashCode());
  }

  /** For a function of which only the sign matters. Its node is a number if all terms cancel. */
  Normal normal(int function) {
    return normals.computeIfAbsent(function, this::findNormal);
  }

  private Normal findNormal(int function) {
    Span span = tape.get(function).span();
    Sum sum = Sum.of(folding, function);
    if (!sum.isFinite()) {
      return new Normal(key(Surface.Kind.SIGN, function), function, 1);
    } else if (sum.terms().isEmpty()) {
      return new Normal(0, folding.number(sum.number(), span), 1);
    }
    List<Map.Entry<Integer, Double>> terms = new ArrayList<>(sum.terms().entrySet());
    terms.sort(Comparator.comparing(term -> hash(term.getKey())));
    double leading = terms.get(0).getValue();
    long key = Double.doubleToLongBits(sum.number() / leading + 0.0);
    for (Map.Entry<Integer, Double> term : terms) {
      key = mix(mix(key, hash(term.getKey())), Double.doubleToLongBits(term.getValue() / leading));
    }
    return leading > 0
        ? new Normal(key, function, 1)
        : new Normal(key, folding.apply(Op.NEGATE, function, span), -1);
  }

  @Nullable FixedState fixedState(int function) {
    Sum sum = Sum.of(folding, function);
    List<Integer> moving = sum.moving(tape);
    if (moving.size() != 1 || tape.get(moving.get(0)).op() != Op.STATE || !sum.isFinite()) {
      return null;
    }
    Tape.Node state = tape.get(moving.get(0));
    SortedMap<Integer, Double> rest = new TreeMap<>(sum.terms());
    int factor = folding.number(-Objects.requireNonNull(rest.remove(moving.get(0))), state.span());
    int others = new Sum(rest, sum.number()).write(folding, state.span());
    return new FixedState(state.a(), folding.apply(Op.DIVIDE, others, factor, state.span()));
  }

  /** A number that stands for a node's formula. */
  private long hash(int index) {
    while (hashes.size() <= index) {
      Tape.Node node = tape.get(hashes.size());
      long own =
          mix(node.op().name().hashCode(), Double.doubleToLongBits(node.number().doubleValue()));
      hashes.add(
          node.op().isLeaf()
              ? mix(own, node.key())
              : mix(mix(own, hashes.get(node.a())), hashes.get(node.b())));
    }
    return hashes.get(index);
  }

  private static long mix(long a, long b) {
    long x = (a * 0x9E3779B97F4A7C15L + b) * 0xBF58476D1CE4E5B9L;
    x = (x ^ (x >>> 32)) * 0x94D049BB133111EBL;
    return x ^ (x >>> 29);
  }
}
