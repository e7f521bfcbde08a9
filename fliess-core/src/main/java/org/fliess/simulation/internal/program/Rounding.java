package org.fliess.simulation.internal.program;

import org.fliess.model.internal.tape.Op;

/**
 * Works out the values of a program together with a bound on the error of each, from the errors of
 * its states, inputs and time, and the rounding of each operation. An argument that lies outside a
 * function's domain by less than its error is moved to the edge.
 */
public final class Rounding {
  /** The relative error of one operation, with some room. */
  public static final double UNIT = 0x1p-52;

  private Rounding() {}

  /**
   * Works out the values again, with their errors.
   *
   * @param errors has the shape of {@code w}, and holds the errors of the leaves
   * @param acrossJumps whether a jump within reach of an argument's error counts as an error
   */
  public static void evaluate(
      FlatProgram program, double[] w, double[] errors, boolean acrossJumps) {
    int[] list = program.code.values();
    for (int i = 0; i < list.length; i += Code.VALUE_WIDTH) {
      int operation = list[i];
      int result = list[i + 1];
      double a = w[list[i + 2]];
      double da = errors[list[i + 2]];
      if (operation == Code.SINE_AND_COSINE) {
        int cosine = list[i + 3];
        Circular.sineAndCosine(a, w, result, cosine);
        errors[result] = Math.min(2, (Math.abs(w[cosine]) + da) * da + UNIT * Math.abs(w[result]));
        errors[cosine] = Math.min(2, (Math.abs(w[result]) + da) * da + (a == 0 ? 0 : UNIT));
        continue;
      } else if (Code.readsArray(operation)) {
        w[result] = Interpreter.lookUp(operation, a, w, list[i + 3]);
        errors[result] = 0; // A table is the same on both sides of a knot.
        continue;
      }
      double b = w[list[i + 3]];
      double db = errors[list[i + 3]];
      double f = Interpreter.apply(operation, a, b);
      double error =
          switch (operation) {
            case Code.ADD, Code.SUBTRACT -> da + db;
            case Code.NEGATE -> da;
            case Code.MULTIPLY -> Math.abs(a) * db + (Math.abs(b) + db) * da;
            case Code.DIVIDE -> (da + Math.abs(f) * db) / Math.abs(b);
            default -> {
              Op op = Code.function(operation);
              f = Double.isNaN(f) ? atEdge(op, a, da, b) : f;
              yield op == Op.EXCESS
                  ? 0
                  : op.switches() && !acrossJumps
                      ? besideJump(op, da, db)
                      : spread(op, f, a, da, b, db);
            }
          };
      if (operation == Code.MULTIPLY && (a == 0 || b == 0) && Double.isNaN(f)) {
        // A term that is switched off need not have a value.
        f = 0;
        error = (a == 0 ? da : db) > 0 ? Double.POSITIVE_INFINITY : 0;
      }
      w[result] = f;
      // An operation on zero is exact, and so is the choice that a switch makes.
      boolean exact = a == 0 || b == 0 || (!acrossJumps && Code.isSwitch(operation));
      errors[result] = exact ? error : error + UNIT * Math.abs(f);
    }
  }

  private static double besideJump(Op op, double da, double db) {
    return op == Op.ABS || op == Op.MIN || op == Op.MAX || op == Op.MOD ? Math.max(da, db) : 0;
  }

  private static double atEdge(Op op, double a, double da, double b) {
    double edge = op == Op.SQRT || op == Op.POWER ? 0 : op == Op.ACOSH ? 1 : Math.signum(a);
    return Math.abs(a - edge) <= da ? op.apply(edge, b) : Double.NaN;
  }

  private static double spread(Op op, double f, double a, double da, double b, double db) {
    double byA = da == 0 ? 0 : farther(f, op.apply(a + da, b), op.apply(a - da, b));
    return db == 0 || op.isUnary()
        ? byA
        : byA + farther(f, op.apply(a, b + db), op.apply(a, b - db));
  }

  private static double farther(double f, double one, double other) {
    double first = Double.isFinite(one) ? Math.abs(one - f) : 0;
    return Math.max(first, Double.isFinite(other) ? Math.abs(other - f) : 0);
  }
}
