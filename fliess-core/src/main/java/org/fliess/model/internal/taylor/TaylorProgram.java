package org.fliess.model.internal.taylor;

import java.util.function.IntBinaryOperator;
import org.fliess.model.internal.tape.Derivatives;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Tape;

/**
 * A tape made ready for Taylor arithmetic at any point. Each elementary function f = φ(a) is given
 * by its derivative, f' = φ'(a) a', so that sums, products, quotients and that rule are all the
 * arithmetic there is. The nodes of the source keep their numbers. For one thread.
 */
public final class TaylorProgram {
  /** The source's nodes, and then those that have been asked for. */
  public final Tape tape = new Tape();

  public TaylorProgram(Tape source) {
    for (int i = 0; i < source.size(); i++) {
      tape.copy(source.get(i), source.get(i).a(), source.get(i).b(), source.get(i).c());
    }
  }

  /** φ'(a) for a node φ(a), or for a power with a constant exponent. */
  public int derivative(int node) {
    return Derivatives.ofFunction(tape, node);
  }

  /** b log(a) for a node a^b, which is the exponential of that. */
  public int logarithm(int node) {
    Tape.Node power = tape.get(node);
    int log = tape.apply(Op.LOG, power.a(), power.a(), power.span());
    return tape.apply(Op.MULTIPLY, power.b(), log, power.span());
  }

  /** atan(a/b) for a node atan2(a, b), or atan(b/a) if it is {@code steep}. */
  int arctangent(int node, boolean steep) {
    Tape.Node n = tape.get(node);
    int ratio = tape.apply(Op.DIVIDE, steep ? n.b() : n.a(), steep ? n.a() : n.b(), n.span());
    return tape.apply(Op.ATAN, ratio, ratio, n.span());
  }

  /** A whole power by repeated squaring, which unlike the derivative also holds at zero. */
  public static int power(int base, int exponent, int one, IntBinaryOperator multiply) {
    int result = one;
    for (int bit = Integer.highestOneBit(exponent); bit > 0; bit >>= 1) {
      result = multiply.applyAsInt(result, result);
      result = (exponent & bit) != 0 ? multiply.applyAsInt(result, base) : result;
    }
    return result;
  }
}
