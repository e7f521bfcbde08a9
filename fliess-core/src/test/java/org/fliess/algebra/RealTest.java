package org.fliess.algebra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.fliess.InputException;
import org.junit.jupiter.api.Test;

class RealTest {
  @Property(seed = "1", tries = 2000)
  void arithmeticIsThatOfIntegersAcrossTheWordSize(@ForAll long seed) {
    Random random = new Random(seed);
    BigInteger a = integer(random);
    BigInteger b = integer(random);
    BigInteger c = integer(random);
    BigInteger d = integer(random);
    Real x = Real.of(a, b);
    Real y = Real.of(c, d);
    assertIs(x.add(y), a.multiply(d).add(c.multiply(b)), b.multiply(d));
    assertIs(x.multiply(y), a.multiply(c), b.multiply(d));
    assertIs(x.divide(y), a.multiply(d), b.multiply(c));
    assertThat(x.add(y).subtract(y)).isEqualTo(x).hasSameHashCodeAs(x);
    assertThat(Integer.signum(x.compareTo(y))).isEqualTo(x.subtract(y).signum());
    assertThat(Real.parse(x.toString())).isEqualTo(x);
  }

  @Test
  void decimalsAreExactAndATildeIsNot() {
    assertThat(Real.parse("0.1")).isEqualTo(Real.of(1, 10));
    assertThat(Real.parse("-2.5e2")).isEqualTo(Real.of(-250));
    assertThat(Real.parse(Real.inexact(-1e-7 / 3).toString())).isEqualTo(Real.inexact(-1e-7 / 3));
    assertThat(Real.inexact(0.5).multiply(Real.ZERO)).isEqualTo(Real.ZERO);
    assertThat(Real.of(2, 3).pow(-3)).isEqualTo(Real.of(27, 8));
  }

  @Test
  void hugeNumbersAreRefusedBeforeTheyAreMade() {
    assertThatThrownBy(() -> Real.parse("1e999999999")).hasMessageContaining("limit");
    assertThatThrownBy(() -> Real.of(3).pow(1_000_000_000)).isInstanceOf(InputException.class);
    assertThatThrownBy(() -> Real.inexact(1e300).pow(2)).isInstanceOf(ArithmeticException.class);
  }

  private static BigInteger integer(Random random) {
    BigInteger size = new BigInteger(random.nextInt(70), random).add(BigInteger.ONE);
    return random.nextBoolean() ? size : size.negate();
  }

  private static void assertIs(Real value, BigInteger top, BigInteger bottom) {
    BigInteger common = top.gcd(bottom).multiply(BigInteger.valueOf(bottom.signum()));
    assertThat(value.numerator()).isEqualTo(top.divide(common));
    assertThat(value.denominator()).isEqualTo(bottom.divide(common));
  }
}
