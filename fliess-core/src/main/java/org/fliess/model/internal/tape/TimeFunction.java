package org.fliess.model.internal.tape;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A node of a tape as a function of t that needs no workspace: a first value, and operations on it
 * in turn. Only second arguments recurse, so a long sum is a loop. Immutable.
 */
public final class TimeFunction {
  private final boolean startsAtTime;
  private final double start;
  private final Op[] ops;
  private final double[] numbers;
  private final @Nullable TimeFunction[] operands;

  /** For a choice, its second branch. */
  private final @Nullable TimeFunction[] otherwise;

  public TimeFunction(Tape tape, double[] constants, int root) {
    List<Tape.Node> chain = new ArrayList<>();
    List<Integer> seconds = new ArrayList<>();
    int first = root;
    while (!tape.get(first).isConstant() && tape.get(first).op() != Op.TIME) {
      Tape.Node node = tape.get(first);
      boolean swap =
          (node.op() == Op.MULTIPLY || node.op() == Op.ADD) && tape.get(node.a()).isConstant();
      chain.add(node);
      seconds.add(swap ? node.a() : node.b());
      first = swap ? node.b() : node.a();
    }
    Collections.reverse(chain);
    Collections.reverse(seconds);
    startsAtTime = !tape.get(first).isConstant();
    start = constants[first];
    ops = chain.stream().map(Tape.Node::op).toArray(Op[]::new);
    otherwise = new TimeFunction[ops.length];
    numbers = new double[ops.length];
    operands = new TimeFunction[ops.length];
    for (int i = 0; i < ops.length; i++) {
      int second = seconds.get(i);
      numbers[i] = constants[second];
      if (!ops[i].isUnary() && !tape.get(second).isConstant()) {
        operands[i] = new TimeFunction(tape, constants, second);
      }
      if (ops[i] == Op.IF) {
        otherwise[i] = new TimeFunction(tape, constants, chain.get(i).c());
      }
    }
  }

  public double at(double t) {
    double x = startsAtTime ? t : start;
    for (int i = 0; i < ops.length; i++) {
      TimeFunction operand = operands[i];
      TimeFunction other = otherwise[i];
      double b = operand == null ? numbers[i] : operand.at(t);
      x = other == null ? ops[i].apply(x, b) : Op.IF.apply(x, b, other.at(t));
    }
    return x;
  }

  Interval over(Interval t) {
    Interval x = startsAtTime ? t : Interval.between(start, start);
    for (int i = 0; i < ops.length; i++) {
      TimeFunction operand = operands[i];
      TimeFunction other = otherwise[i];
      Interval b = operand == null ? Interval.between(numbers[i], numbers[i]) : operand.over(t);
      x = other == null ? x.apply(ops[i], b) : x.choose(b, other.over(t));
    }
    return x;
  }
}
