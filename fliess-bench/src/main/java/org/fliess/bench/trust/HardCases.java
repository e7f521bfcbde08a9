package org.fliess.bench.trust;

import static org.fliess.bench.trust.Term.T;
import static org.fliess.bench.trust.Term.state;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Makes seeded models that switch, are stiff, or have ticks, jumps and delays. Numbers have few
 * digits, so events often coincide.
 */
final class HardCases {
  enum Family {
    COMPARISONS,
    FRICTION,
    SATURATED_LOOP,
    STIFF_RAMP,
    SAMPLED_OR_DELAYED
  }

  private final SplittableRandom random;
  private final List<Double> start = new ArrayList<>();
  private final List<Term> rates = new ArrayList<>();

  private HardCases(long seed) {
    random = new SplittableRandom(seed);
  }

  static Family family(long seed) {
    return Family.values()[Math.floorMod(seed, Family.values().length)];
  }

  static HardCase of(long seed) {
    HardCases maker = new HardCases(seed);
    return switch (family(seed)) {
      case COMPARISONS -> maker.comparisons();
      case FRICTION -> maker.random.nextInt(5) == 0 ? maker.puck() : maker.blocks();
      case SATURATED_LOOP -> maker.loop();
      case STIFF_RAMP -> maker.ramp();
      case SAMPLED_OR_DELAYED -> maker.digital();
    };
  }

  private HardCase comparisons() {
    int n = 1 + random.nextInt(3);
    for (int i = 0; i < n; i++) {
      Term rate = state(i).times(-number(0, 1)).plus(wave());
      for (int k = random.nextInt(2); k >= 0; k--) {
        rate = rate.plus(condition(n, 2).times(Term.of(number(-2, 2))));
      }
      add(random.nextBoolean() ? 0 : number(-1, 1), rate);
    }
    return switched(IntStream.range(0, n).boxed().toList());
  }

  private Term condition(int states, int depth) {
    Term z = state(random.nextInt(states));
    return switch (random.nextInt(depth == 0 ? 5 : 11)) {
      case 0 -> z.above(Term.of(number(-1, 1)));
      case 1 -> z.abs().atMost(Term.of(number(0.1, 1)));
      case 2 -> T.mod(number(1, 4)).atMost(Term.of(number(0.1, 0.9)));
      case 3 -> wave().above(z.times(number(-1, 1)));
      case 4 -> z.minus(state(random.nextInt(states)).times(number(-1, 0.9))).sign();
      case 5, 6, 7 -> condition(states, depth - 1).times(condition(states, depth - 1));
      case 8 -> condition(states, depth - 1).max(condition(states, depth - 1));
      case 9 ->
          z.plus(condition(states, depth - 1).times(number(-1, 1)))
              .above(Term.of(number(-1, 1) + 0.05));
      default -> z.times(number(1, 3)).clamp(2.5).floor().times(condition(states, depth - 1));
    };
  }

  /** Blocks on springs, which rub on the ground, on a belt and on each other. */
  private HardCase blocks() {
    int n = 2 + random.nextInt(4);
    Term[] forces = new Term[n];
    Arrays.setAll(
        forces,
        i ->
            (i == 0 || random.nextBoolean() ? wave().times(2) : Term.of(0))
                .minus(state(2 * i).times(number(0, 1))));
    for (int i = 0; i < n; i++) {
      Term v = state(2 * i + 1);
      forces[i] =
          forces[i].minus((random.nextInt(6) == 0 ? v.plus(-0.5) : v).sign().times(number(0, 0.8)));
      for (int j = 0; j < i; j++) {
        if (j == i - 1 || random.nextInt(3) == 0) {
          Term friction = v.minus(state(2 * j + 1)).sign().times(number(0.1, 0.8));
          forces[i] = forces[i].minus(friction);
          forces[j] = forces[j].plus(friction);
        }
      }
    }
    for (int i = 0; i < n; i++) {
      add(0, state(2 * i + 1));
      add(random.nextInt(4) == 0 ? number(-1, 1) : 0, forces[i].over(Term.of(number(0.5, 2))));
    }
    return switched(IntStream.range(0, n).map(i -> 2 * i).boxed().toList());
  }

  private HardCase puck() {
    Term speed = state(1).hypot(state(3));
    double friction = number(0.3, 1.5);
    for (int i = 0; i < 4; i += 2) {
      add(0, state(i + 1));
      add(
          random.nextBoolean() ? 0 : number(-2, 2),
          wave()
              .minus(state(i).times(number(0, 1)))
              .minus(state(i + 1).times(friction).over(speed)));
    }
    return switched(List.of(0, 2));
  }

  /** A lag z0, perhaps behind another z2, under a controller with the state z1. */
  private HardCase loop() {
    Term target =
        random.nextBoolean()
            ? Term.of(number(0.3, 1.2))
            : T.times(number(0.3, 1)).sin().sign().times(number(0.3, 1.2));
    Term error = target.minus(state(0));
    Term wanted = error.times(number(0.5, 5)).plus(state(1));
    Term drive = wanted.clamp(1);
    Term sum = error.times(number(0.5, 5));
    int kind = random.nextInt(7);
    switch (kind) {
      case 0 ->
          sum =
              sum.times(
                  Term.of(1)
                      .minus(
                          wanted
                              .abs()
                              .above(Term.of(1))
                              .times(error.times(wanted).above(Term.of(0)))));
      case 1 -> sum = sum.times(wanted.abs().atMost(Term.of(1)));
      case 2 -> sum = sum.plus(drive.minus(wanted).times(number(0.5, 5)));
      case 3 -> drive = drive.times(4).plus(0.5).floor().times(0.25);
      case 4 -> drive = drive.minus(drive.clamp(0.2));
      case 5 -> drive = wanted.sign();
      default -> {
        drive =
            error.abs().sqrt().times(error.sign()).times(number(1.5, 3)).plus(state(1)).clamp(2);
        sum = error.sign().times(number(1, 3));
      }
    }
    boolean actuator = kind < 5 && random.nextBoolean();
    add(
        0,
        (actuator ? state(2) : drive)
            .minus(state(0))
            .plus(wave().times(number(0, 0.3)))
            .times(number(0.3, 2)));
    add(0, sum);
    if (actuator) {
      Term gap = drive.minus(state(2));
      add(
          0,
          random.nextBoolean()
              ? gap.times(number(2, 20)).clamp(number(0.5, 3))
              : gap.sign().times(number(0.5, 3)));
    }
    return switched(List.of(0));
  }

  /**
   * A fast system whose equilibrium a slow ramp takes through a fold, or through an oscillation.
   */
  private HardCase ramp() {
    double speed = Math.rint(Math.pow(10, random.nextDouble(2, 3)));
    Term x = state(0);
    Term y = state(1);
    Term ramp =
        (random.nextBoolean() ? T.times(0.5).plus(-1) : T.times(0.7).sin().times(2).plus(-1))
            .times(number(0.6, 1.2));
    Term cube = x.times(x).times(x);
    switch (random.nextInt(4)) {
      case 0 -> {
        Term growth = ramp.minus(x.times(x)).minus(y.times(y));
        add(0, growth.times(x).minus(y).plus(number(0.1, 1) / 100).times(speed));
        add(0, growth.times(y).plus(x).times(speed));
      }
      case 1 -> {
        add(-1, x.minus(cube).plus(ramp).minus(y.times(number(0, 0.3))).times(speed));
        add(0, x.minus(y));
      }
      case 2 -> {
        Term b = ramp.plus(2);
        add(1, Term.of(1).minus(b.plus(1).times(x)).plus(x.times(x).times(y)).times(speed));
        add(1, b.times(x).minus(x.times(x).times(y)).times(speed));
      }
      default -> {
        Term reaction = ramp.times(0.03).plus(0.08).times(Term.of(1).minus(y)).times(x.exp());
        add(0, reaction.times(number(9, 13)).minus(x.times(number(2.5, 3.5))).times(speed / 4));
        add(0, reaction.minus(y).times(speed / 4));
      }
    }
    return new HardCase(start, rates, List.of(0), 4, true, (int) speed, 0, List.of());
  }

  /**
   * A plant z0, z1 under a held control z2, with a delay, perhaps friction, and perhaps a relay z3.
   */
  private HardCase digital() {
    double lag = random.nextInt(4) == 0 ? 0.002 : number(0.1, 1.5) + 0.03 * random.nextInt(2);
    double period = random.nextBoolean() ? 0.05 : number(0.1, 0.5);
    IntFunction<Term> late = i -> random.nextBoolean() ? Term.delayed(i, 4, lag) : state(i);
    Term loss =
        switch (random.nextInt(3)) {
          case 0 -> state(1).sign().times(number(0.1, 0.4));
          case 1 -> late.apply(0).sin();
          default -> late.apply(1).clamp(0.3);
        };
    add(number(-1, 1), state(1).minus(state(0).times(number(0, 1))));
    add(0, late.apply(2).plus(late.apply(3)).minus(loss).minus(state(1).times(number(0.5, 2))));
    add(0, Term.of(0));
    add(0, Term.of(0));
    Term control =
        wave()
            .minus(late.apply(0))
            .times(number(0.3, 2))
            .plus(state(2).times(number(0, 0.8)))
            .clamp(1.5);
    List<HardCase.Update> updates =
        new ArrayList<>(List.of(new HardCase.Update(period, Term.of(1), 2, control)));
    if (random.nextBoolean()) {
      updates.add(
          new HardCase.Update(
              0, late.apply(0).above(Term.of(number(0, 0.4) + 0.05)), 3, Term.of(-number(0.2, 1))));
      updates.add(
          new HardCase.Update(
              0,
              Term.of(-0.15).above(state(0)),
              random.nextBoolean() ? 3 : 1,
              Term.of(number(0.2, 1))));
    }
    return new HardCase(start, rates, List.of(0), 10, false, 500, lag, updates);
  }

  private HardCase switched(List<Integer> shown) {
    return new HardCase(start, rates, shown, 10, false, 500, 0, List.of());
  }

  private void add(double initial, Term rate) {
    start.add(initial);
    rates.add(rate);
  }

  private Term wave() {
    return T.times(number(0.3, 2))
        .plus(random.nextBoolean() ? 0 : number(0, 3))
        .sin()
        .times(number(-1, 1));
  }

  private double number(double low, double high) {
    return Math.rint(10 * random.nextDouble(low, high)) / 10 + 0.0;
  }
}
