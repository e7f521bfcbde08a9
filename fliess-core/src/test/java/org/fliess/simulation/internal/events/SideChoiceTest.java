package org.fliess.simulation.internal.events;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.fliess.evaluation.Response;
import org.fliess.evaluation.Signal;
import org.fliess.model.Model;
import org.fliess.simulation.Simulator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Bodies at rest under constant forces, with more contacts than velocities. */
class SideChoiceTest {
  private record Contact(int body, int other, double limit) {}

  static IntStream seeds() {
    return IntStream.range(0, 40);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theBodiesMoveAsTheComplementarityProblemSays(int seed) {
    Random random = new Random(7919L * seed);
    int n = 2 + seed % 5;
    // The last body is the ground. Whole numbers make many contacts reach their limits exactly.
    double[] forces = random.ints(n + 1, -6, 7).asDoubleStream().toArray();
    List<Contact> contacts = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      for (int j = i + 1; j <= n; j++) {
        if (j == i + 1 || random.nextBoolean()) {
          contacts.add(new Contact(i, j, 1 + random.nextInt(3)));
        }
      }
    }
    Response response =
        Simulator.of(Model.parse(text(forces, contacts))).simulate(Signal.of(0, 1, 1)).response();
    double[] expected = accelerations(forces, contacts);
    for (int i = 0; i < n; i++) {
      assertThat(response.value(i, 1)).isCloseTo(expected[i], within(1e-9));
    }
  }

  private static String text(double[] forces, List<Contact> contacts) {
    int n = forces.length - 1;
    StringBuilder text = new StringBuilder("let v%s = 0\n".formatted(n));
    for (int i = 0; i < n; i++) {
      text.append("state v%s = 0; output v%s; v%s' = %s".formatted(i, i, i, forces[i]));
      for (Contact c : contacts) {
        if (c.body == i || c.other == i) {
          text.append(" - %s*sign(v%s - v%s)".formatted(c.limit, i, c.body + c.other - i));
        }
      }
      text.append('\n');
    }
    return text.toString();
  }

  /** By the projected Gauss-Seidel method. */
  private static double[] accelerations(double[] forces, List<Contact> contacts) {
    int ground = forces.length - 1;
    double[] a = forces.clone();
    a[ground] = 0;
    double[] friction = new double[contacts.size()];
    for (int round = 0; round < 5000; round++) {
      for (int k = 0; k < friction.length; k++) {
        Contact c = contacts.get(k);
        double wanted = friction[k] + (a[c.body] - a[c.other]) / 2;
        double change = Math.max(-c.limit, Math.min(c.limit, wanted)) - friction[k];
        friction[k] += change;
        a[c.body] -= change;
        a[c.other] += c.other == ground ? 0 : change;
      }
    }
    return a;
  }
}
