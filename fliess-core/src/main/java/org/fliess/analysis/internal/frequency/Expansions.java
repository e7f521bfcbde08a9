package org.fliess.analysis.internal.frequency;

import java.util.Arrays;
import org.fliess.model.internal.tape.Op;
import org.hipparchus.analysis.differentiation.DSFactory;
import org.hipparchus.analysis.differentiation.DerivativeStructure;
import org.hipparchus.util.CombinatoricsUtils;

/**
 * The Taylor coefficients of functions of one number. Not all are finite where there is no series.
 */
final class Expansions {
  private final int order;
  private final DSFactory factory;

  Expansions(int order) {
    this.order = order;
    factory = new DSFactory(1, order);
  }

  /** Of x to a power. A whole power has no more than it needs, and has them at 0 too. */
  double[] power(double x, double exponent) {
    boolean whole = exponent >= 0 && exponent == Math.rint(exponent);
    double[] taylor = new double[(int) (whole ? Math.min(exponent, order) : order) + 1];
    double binomial = 1;
    for (int k = 0; k < taylor.length; k++) {
      taylor[k] = binomial * Math.pow(x, exponent - k);
      binomial *= (exponent - k) / (k + 1);
    }
    return taylor;
  }

  double[] of(Op function, double at) {
    DerivativeStructure x = factory.variable(0, at);
    DerivativeStructure y =
        switch (function) {
          case EXP -> x.exp();
          case EXPM1 -> x.expm1();
          case LOG -> x.log();
          case LOG1P -> x.log1p();
          case LOG2 -> x.log().divide(Math.log(2));
          case LOG10 -> x.log10();
          case SQRT -> x.sqrt();
          case CBRT -> x.cbrt();
          case SIN -> x.sin();
          case COS -> x.cos();
          case TAN -> x.tan();
          case COT -> x.cos().divide(x.sin());
          case ASIN -> x.asin();
          case ACOS -> x.acos();
          case ATAN -> x.atan();
          case SINH -> x.sinh();
          case COSH -> x.cosh();
          case TANH -> x.tanh();
          case ASINH -> x.asinh();
          case ACOSH -> x.acosh();
          case ATANH -> x.atanh();
          case ERF, ERFC ->
              x.square()
                  .negate()
                  .exp()
                  .integrate(0, 1)
                  .multiply((function == Op.ERF ? 2 : -2) / Math.sqrt(Math.PI));
          default -> factory.constant(Double.NaN).multiply(x);
        };
    double[] taylor = y.getAllDerivatives().clone();
    Arrays.setAll(taylor, k -> taylor[k] / CombinatoricsUtils.factorialDouble(k));
    taylor[0] = function.apply(at, at);
    return taylor;
  }
}
