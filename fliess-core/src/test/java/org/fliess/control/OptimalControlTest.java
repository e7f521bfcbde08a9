package org.fliess.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.fliess.InputException;
import org.fliess.evaluation.Response;
import org.fliess.evaluation.StateEquations;
import org.fliess.model.Formula;
import org.fliess.model.Model;
import org.fliess.simulation.Simulator;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OptimalControlTest {
  private static final String MASS = "input u; state x = 0, v = 0; x' = v; v' = u; output x, v";
  private static final String PENDULUM =
      "input u; state a = 0, w = 0; a' = w; w' = -sin(a) - w/10 + u; output a";

  /** The least inputs from rest to rest fall along a line. Its ends follow from the two goals. */
  @ParameterizedTest
  @CsvSource({"1, 1", "1e-10, 1", "1, 1e12", "1e9, 1e-9"})
  void fromRestToRestInAnyUnits(String gain, double distance) {
    Model model = Model.parse(MASS.replace("v' = u", "v' = " + gain + "*u"));
    Tracking best = Tracking.track(of(model, 2, 10).withFinal("x", distance).withFinal("v", 0));
    double first = 1.5 * 10 / 11 * distance / Double.parseDouble(gain);
    for (int k = 0; k < 10; k++) {
      assertThat(best.input().values(0)[k]).isCloseTo(first * (1 - k / 4.5), within(1e-8 * first));
    }
    assertThat(best.converged()).isTrue();
    assertThat(best.violation()).isLessThan(1e-9 * distance);
  }

  /** Bryson and Denham's problem, whose least ∫u² is 8/(9 l). */
  @Test
  void turningRoundBeforeAWall() {
    Model model = Model.parse(MASS).with("v", "1");
    Tracking best =
        Tracking.track(of(model, 1, 200).withFinal("x", 0).withFinal("v", -1).withKeep("x <= 0.1"));
    assertThat(best.cost() / 200).isCloseTo(8 / 0.9, within(1e-3));
    assertThat(Arrays.stream(best.limits().output(0)).max().orElseThrow())
        .isCloseTo(0.1, within(1e-7));
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void aLinearProblemHasRiccatisSolution(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] c = random.doubles(8, -1, 1).toArray();
    String text =
        "input p, q; state x = 1, y = -1; x' = %s*x + %s*y + %s*p + %s*q; y' = %s*x + %s*y + %s*p + %s*q; output x, y";
    Model model =
        Model.parse(text.formatted(Arrays.stream(c).mapToObj(v -> "(" + v + ")").toArray()));
    RealMatrix rates =
        MatrixUtils.createRealMatrix(
            new double[][] {
              Arrays.copyOf(c, 4), Arrays.copyOfRange(c, 4, 8), new double[4], new double[4]
            });
    RealMatrix step = MatrixUtils.createRealIdentityMatrix(4);
    for (int k = 20; k > 0; k--) {
      step =
          MatrixUtils.createRealIdentityMatrix(4)
              .add(rates.multiply(step).scalarMultiply(0.25 / k));
    }
    RealMatrix a = step.getSubMatrix(0, 1, 0, 1);
    RealMatrix b = step.getSubMatrix(0, 1, 2, 3);
    RealMatrix effort = MatrixUtils.createRealDiagonalMatrix(new double[] {0.3, 0.3});
    RealMatrix toGo = a.scalarMultiply(0);
    RealMatrix gain = toGo;
    for (int k = 0; k < 12; k++) {
      RealMatrix next = toGo.add(MatrixUtils.createRealDiagonalMatrix(new double[] {2, 0.5}));
      RealMatrix bp = b.transposeMultiply(next);
      gain =
          MatrixUtils.inverse(effort.add(bp.multiply(b)))
              .multiply(bp)
              .multiply(a)
              .scalarMultiply(-1);
      toGo = a.transposeMultiply(next).multiply(a.add(b.multiply(gain)));
    }
    TrackingProblem problem = of(model, 3, 12, "0").withWeights(2, 0.5).withEffort(0.3);
    double[] pull = toGo.operate(new double[] {1, -1});
    assertThat(Tracking.track(problem).cost()).isCloseTo(pull[0] - pull[1], within(1e-8));
    RecedingHorizon controller = RecedingHorizon.of(problem);
    for (int k = 0; k < 3; k++) {
      double[] x = random.doubles(2, -5, 5).toArray();
      assertThat(controller.move(0.25 * k, x)).containsExactly(gain.operate(x), within(1e-7));
    }
  }

  /** Brockett's integrator encloses the area 1/2 with a regular polygon. */
  @Test
  void aGoalThatTheLinearModelCannotSteerTo() {
    String text = "input u, v; state x = 0, y = 0, z = 0; x' = u; y' = v; z' = x*v - y*u; output z";
    Tracking best =
        Tracking.track(
            of(Model.parse(text), 1, 12).withFinal("x", 0).withFinal("y", 0).withFinal("z", 1));
    assertThat(best.cost()).isCloseTo(2 * 144 * Math.tan(Math.PI / 12), within(1e-6));
  }

  @Test
  void aWeakPendulumIsSwungUpAndAGuessIsFollowed() {
    Model model = Model.parse(PENDULUM);
    TrackingProblem problem =
        bounded(of(model, 12, 24), 0.5).withFinal("a", Math.PI).withFinal("w", 0);
    Tracking best = Tracking.track(problem);
    assertThat(StateEquations.solve(model, best.input()).value(0, 24))
        .isCloseTo(Math.PI, within(1e-6));
    long[] iterations = {0};
    Tracking again = Tracking.track(problem.withGuess(best), count -> iterations[0] += count);
    assertThat(again.cost()).isCloseTo(best.cost(), within(1e-7));
    assertThat(iterations[0]).isLessThan(15);
  }

  /** Each is x' = w(u) for a rising w, so the least input that gets there is constant. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "x' = u - clamp(u, -0.5, 0.5) | 1.5",
        "x' = interp(u, [-1, 0, 0.5, 9], [-1, 0, 1, 2]) | 0.5",
        "x' = if(u > -1, log(2 + u) - log(2) + 0.5, 0) | 1.2974425",
        "unknown w = 0; equation w + w^3 = u; x' = w | 2",
        "x' = u - 0.25*sign(x + 1) | 1.25"
      })
  void deadZonesTablesAndImplicitEquations(String equations, double input) {
    Model model = Model.parse("input u; state x = 0; output x; " + equations);
    Tracking best = Tracking.track(of(model, 1, 3).withFinal("x", 1));
    assertThat(best.input().values(0)).containsOnly(new double[] {input}, within(1e-4));
    assertThat(best.violation()).isLessThan(1e-8);
    assertThat(best.warnings()).isEmpty();
  }

  @Test
  void aSaturationInTheModelActsAsABound() {
    Model saturated = Model.parse(MASS.replace("v' = u", "v' = clamp(u, -1, 1)"));
    Tracking best = Tracking.track(of(saturated, 3, 8).withFinal("x", 2).withFinal("v", 0));
    TrackingProblem same =
        bounded(of(Model.parse(MASS), 3, 8), 1).withFinal("x", 2).withFinal("v", 0);
    assertThat(best.input().values(0))
        .containsExactly(Tracking.track(same).input().values(0), within(1e-4));
  }

  @Test
  void aStaircaseInAnInputIsWarnedOf() {
    Model model = Model.parse("input u; state x = 0; x' = floor(u); output x");
    assertThat(Tracking.track(of(model, 1, 2, "3")).warnings())
        .singleElement()
        .asString()
        .contains("floor(u)");
  }

  @Test
  void aLimitTakesTheInputOfItsOwnStep() {
    Model model = Model.parse("input u; state x = 0; x' = u; let load = x + u; output x");
    Tracking best = Tracking.track(of(model, 3, 3, "9").withKeep("-5 <= load <= 2"));
    assertThat(best.output().output(0))
        .containsExactly(new double[] {0, 1, 1.5, 1.75}, within(1e-7));
  }

  /** Thrown up at 1, the mass must be back at 0 after one step, and so rises to 1/4. */
  @Test
  void aLimitThatIsBrokenBetweenTheStepsIsReported() {
    Tracking best =
        Tracking.track(of(Model.parse(MASS).with("v", "1"), 1, 1).withKeep("abs(x) <= 0"));
    assertThat(best.violation()).isCloseTo(0.25, within(1e-6));
    assertThat(best.warnings()).singleElement().asString().contains("0.25 at t = 0.5");
  }

  @Test
  void samplesAreLinearBetweenRowsAndLeaveOtherOutputsFree() {
    Response data =
        Response.of(new double[] {0, 2}, new double[][] {{0, 4}}, List.of("v"), List.of());
    Tracking best = Tracking.track(of(Model.parse(MASS), 3, 3).withData(data));
    assertThat(best.input().values(0)).containsExactly(new double[] {2, 2, 0, 0}, within(1e-7));
    assertThat(best.target(0)[1]).isNaN();
    assertThat(best.warnings()).singleElement().asString().contains("held");
  }

  /** One step ahead with no effort, each move is the distance that is left. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "x' = u/2 | 0.5 | 0.75",
        "x' = u(t - 0.5) | 0.5 | 1.25",
        "state h = 0; x' = h/2; every 1: h = u | 0.5 | 0.75",
        "state h = 0; h' = u; every 1: x = h/2 | 0.5 | 0.75"
      })
  void aPlantOfAnyKindIsMeasuredAtEachStep(String equations, double first, double second) {
    Model plant = Model.parse("input u; state x = 0; output y = 2*x; " + equations);
    Model model = Model.parse("input u; state x = 0; x' = u; output x");
    Tracking run = Tracking.track(of(model, 2, 2, "1").withHorizon(1).withPlant(plant));
    assertThat(run.output().output(0))
        .containsExactly(new double[] {0, 2 * first, 2 * second}, within(1e-7));
    assertThat(run.cost())
        .isCloseTo(Math.pow(1 - first, 2) + Math.pow(1 - second, 2), within(1e-7));
    assertThat(run.moveTimes()).hasSize(2);
  }

  @Test
  void aControllerDoesItsBestFromBeyondALimitAndTakesNewSetPoints() {
    Model model = Model.parse("input u; state x = 0; x' = u; output x");
    var controller = RecedingHorizon.of(bounded(of(model, 3, 3, "1"), 1).withKeep("x <= 2"));
    assertThat(controller.move(0, new double[] {3.5}))
        .containsExactly(new double[] {-1}, within(1e-7));
    assertThat(controller.violation()).isCloseTo(0.5, within(1e-6));
    assertThat(controller.move(1, new double[] {1.75}, new double[] {5}))
        .containsExactly(new double[] {0.25}, within(1e-6));
    assertThat(controller.violation()).isZero();
    assertThatThrownBy(() -> controller.move(2, new double[2])).hasMessageContaining("each of [x]");
  }

  @Test
  void aLargeModelIsPlannedAsWell() {
    Model chain =
        Model.parse(
            "input u; state x[i] = 0 for i in 1:20; x[1]' = u - x[1]; output y = x[20]\n"
                + "x[i]' = 9*(x[i-1] - x[i]) - x[i]^3 for i in 2:20");
    Tracking best = Tracking.track(of(chain, 4, 4).withFinal("y", 0.2));
    // At the least effort the inputs are in proportion to their effects on the goal.
    double[] effects =
        Simulator.of(chain).gradient(best.input(), new double[][] {{0, 0, 0, 0, 1}})[0];
    double[] u = best.input().values(0);
    for (int k = 1; k < 4; k++) {
      assertThat(u[k] / u[0]).isCloseTo(effects[k] / effects[0], within(1e-5));
    }
    assertThat(best.violation()).isLessThan(1e-8);
  }

  @Test
  void refusals() {
    TrackingProblem mass = of(Model.parse(MASS), 2, 4);
    refused(bounded(mass, 1).withFinal("x", 3), "x = 3 is missed by 1 at t = 2");
    refused(bounded(mass, 1).withKeep("v >= 4*t - 5"), "v >= 4*t - 5 is missed by 1 at t = 2");
    refused(mass, "nothing is asked");
    refused(mass.withFinal("z", 1), "'z'");
    refused(mass.withFinal("x", 1).withPlant(Model.parse(MASS)), "horizon");
    refused(mass.withFinal("x", 1).withHorizon(2).withPlant(Model.parse(PENDULUM)), "no state 'x'");
    assertThatThrownBy(() -> mass.withKeep("x = 1")).hasMessageContaining("<= or >=");
    assertThatThrownBy(() -> mass.withWeights(1)).hasMessageContaining("one for each");
    assertThatThrownBy(
            () -> Tracking.track(mass.withFinal("x", 1), n -> Thread.currentThread().interrupt()))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
  }

  private static void refused(TrackingProblem problem, String message) {
    assertThatThrownBy(() -> Tracking.track(problem))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  private static TrackingProblem of(Model model, double until, int steps, String... targets) {
    TrackingProblem problem = TrackingProblem.of(model, until, steps);
    return targets.length == 0
        ? problem
        : problem.withTargets(Stream.of(targets).map(Formula::parse).toList());
  }

  private static TrackingProblem bounded(TrackingProblem problem, double bound) {
    return problem.withBounds(new double[] {-bound}, new double[] {bound});
  }
}
