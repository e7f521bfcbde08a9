package org.fliess.model.internal.tape;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.fliess.Limit;
import org.fliess.internal.Decimals;

/** The earlier values that a model uses, each reduced to those of states and inputs. */
public final class Delays {
  /** The leaf of a state or an input, and the node of how long ago its value is taken. */
  public record Past(int signal, int lag, Span span) {}

  /** Each delayed value has a share in every step of a run. */
  private static final int MOST = 1000;

  private final Tape tape;
  private final List<Past> all = new ArrayList<>();
  private final Map<List<Integer>, Integer> leaves = new HashMap<>();

  /** The node of each lag as it was written, and where. */
  private final Map<Integer, Span> lags = new LinkedHashMap<>();

  public Delays(Tape tape) {
    this.tape = tape;
  }

  /** By the index of their leaves. */
  public List<Past> all() {
    return List.copyOf(all);
  }

  /** Refuses a constant lag that is negative or has no value. */
  public void check(double[] constants) {
    lags.forEach(
        (lag, span) -> {
          if (!(constants[lag] >= 0) || Double.isInfinite(constants[lag])) {
            throw span.error(
                "the delay in '%s' is %s%s. Make it 0 or more."
                    .formatted(
                        span.excerpt(),
                        Decimals.brief(constants[lag]),
                        constants[lag] < 0
                            ? ", and a negative one would look into the future"
                            : ""));
          }
        });
  }

  /** The value of a node at a time that starts with {@code t -}; empty for any other time. */
  public OptionalInt at(int node, int time, Span span) {
    Deque<Tape.Node> terms = new ArrayDeque<>();
    Tape.Node left = tape.get(time);
    while (left.op() == Op.ADD || left.op() == Op.SUBTRACT) {
      terms.push(left);
      left = tape.get(left.a());
    }
    if (left.op() != Op.TIME || terms.isEmpty()) {
      return OptionalInt.empty();
    } else if (terms.getFirst().op() == Op.ADD) {
      throw span.error(
          "'%s' would look into the future. Write t - D for an earlier value, or * to multiply."
              .formatted(span.excerpt()));
    } else if (tape.get(time).uses(Op.PRE) || tape.get(node).uses(Op.PRE)) {
      throw span.error("a delay cannot use pre. Keep that value in a state of its own.");
    }
    int lag = terms.pop().b();
    for (Tape.Node term : terms) {
      lag = tape.apply(term.op() == Op.ADD ? Op.SUBTRACT : Op.ADD, lag, term.b(), span);
    }
    lags.putIfAbsent(lag, span);
    boolean none = tape.get(lag).op() == Op.NUMBER && tape.get(lag).number().isZero();
    return OptionalInt.of(none ? node : shifted(node, lag, span));
  }

  /** Refuses, inside pre, a delay that an assignment could change. */
  public Tape.Node fixed(Tape.Node node, Span span) {
    if (node.op() == Op.UNKNOWN) {
      throw span.error(
          "pre cannot take the unknown of a nonlinear equation. Assign that value first.");
    }
    Tape.Node lag = node.op() == Op.DELAYED ? tape.get(all.get(node.a()).lag) : null;
    if (lag != null && (lag.uses(Op.STATE) || lag.uses(Op.DELAYED))) {
      throw span.error("pre cannot take a delay that depends on a state. Assign that value first.");
    }
    return node;
  }

  private int shifted(int root, int lag, Span span) {
    if (tape.get(root).isConstant()) {
      return root;
    }
    Limit.EXPANSION.check(tape.size(), "this model with its delays", "Delay fewer lets.");
    Tape.Rewriter earlier =
        (node, a, b, c) ->
            switch (node.op()) {
              case TIME -> tape.apply(Op.SUBTRACT, tape.copy(node, a, b, c), lag, span);
              case STATE, INPUT -> leaf(tape.copy(node, a, b, c), lag, span);
              case UNKNOWN ->
                  throw span.error(
                      "'%s' is an earlier value of what an implicit equation fixes, and only states and inputs have a past. If this is a loop that passes through no state, put a lag in it, such as tf(1/(0.001*s + 1))."
                          .formatted(span.excerpt()));
              case DELAYED -> {
                Past inner = all.get(node.a());
                int more = shifted(inner.lag, lag, span);
                yield leaf(inner.signal, tape.apply(Op.ADD, lag, more, span), span);
              }
              default -> tape.copy(node, a, b, c);
            };
    return tape.rewrite(root, earlier);
  }

  private int leaf(int signal, int lag, Span span) {
    return leaves.computeIfAbsent(
        List.of(signal, lag),
        key -> {
          all.add(new Past(signal, lag, span));
          if (all.size() > MOST) {
            throw span.error(
                "the model has more than %s delayed values. Use fewer.".formatted(MOST));
          }
          return tape.leaf(Op.DELAYED, all.size() - 1, span);
        });
  }
}
