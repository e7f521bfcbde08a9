package org.fliess.model.internal.rank;

import java.util.Arrays;
import org.fliess.algebra.Real;
import org.fliess.model.internal.tape.Op;

/** Numbers of which it can be told whether they are zero. */
public interface Arithmetic {
  /** A number, which only the arithmetic that made it can read. */
  interface Scalar {}

  /** Exactly zero, in every arithmetic. */
  Scalar ZERO = new Scalar() {};

  Scalar of(Real number);

  /** A number that stands in no relation to any other. If its size matters, it is this. */
  Scalar general(double near);

  Scalar pi();

  Scalar add(Scalar a, Scalar b);

  Scalar negate(Scalar a);

  /** Σ a_j b_(k−j) over j from {@code first} to {@code last}. */
  Scalar convolve(Scalar[] a, Scalar[] b, int first, int last, int k);

  /**
   * The reciprocal.
   *
   * @throws ArithmeticException for zero
   */
  Scalar inverse(Scalar a);

  /**
   * A smooth function, or a power that is not whole.
   *
   * @throws ArithmeticException outside its domain
   */
  Scalar function(Op op, Scalar a, Scalar b);

  /** False is certain. True may be wrong, by chance or for want of digits. */
  boolean isZero(Scalar a);

  /** Of two numbers that are not zero, that with the greater weight is the better pivot. */
  int weight(Scalar a);

  /** Whether a number that is not zero has lost most of its digits, and more could be had. */
  default boolean isCoarse(Scalar a) {
    return false;
  }

  default Scalar of(int whole) {
    return of(Real.of(whole));
  }

  default Scalar subtract(Scalar a, Scalar b) {
    return add(a, negate(b));
  }

  default Scalar multiply(Scalar a, Scalar b) {
    return convolve(new Scalar[] {a}, new Scalar[] {b}, 0, 0, 0);
  }

  default Scalar divide(Scalar a, Scalar b) {
    return multiply(a, inverse(b));
  }

  default Scalar dot(Scalar[] a, Scalar[] b) {
    Scalar[] reversed = new Scalar[a.length];
    Arrays.setAll(reversed, i -> b[a.length - 1 - i]);
    return convolve(a, reversed, 0, a.length - 1, a.length - 1);
  }
}
