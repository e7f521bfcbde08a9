package org.fliess.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.fliess.InputException;
import org.fliess.control.Systems;
import org.fliess.evaluation.Signal;
import org.fliess.model.Model;
import org.fliess.simulation.Simulator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Models that name other files. */
class PartsTest {
  @TempDir Path folder;

  @BeforeEach
  void writeParts() throws IOException {
    Files.createDirectory(folder.resolve("lib"));
    Map<String, String> files =
        Map.of(
            "lib/lag.model", "input u; param k = 1; state x = 0; x' = u - k*x*e^0; output y = 2*x",
            "lib/map.csv", "speed [rpm],torque\n0,1\n2,0.1\n",
            "lib/pair.model",
                """
                input u
                param n = 2
                param speed, torque from "map.csv"
                part lag[i] = "lag.model" with k = i for i in 1:n
                lag[1].u = u*interp(1, speed, torque)
                lag[i].u = lag[i-1].y for i in 2:n
                output y = lag[n].y
                """,
            "lib/secret.txt", "first line\nsecond line",
            "lib/loop.model", "part again = \"../lib/loop.model\"; output y = 1",
            "lib/round.model", "output y = pi",
            "lib/stray.model", "output y = r");
    for (Map.Entry<String, String> file : files.entrySet()) {
      Files.writeString(folder.resolve(file.getKey()), file.getValue());
    }
  }

  private Model read(String text) throws IOException {
    return ModelFile.read(Files.writeString(folder.resolve("top.model"), text));
  }

  private static double[] run(Model model) {
    return Simulator.of(model).simulate(Signal.of(0, 2, 20, Math::cos)).response().output(0);
  }

  @Test
  void nestedPartsHaveTheDigitsOfTheirTwinAndNeedNoFile() throws IOException {
    Model model =
        read(
            "input r; part sp = \"lib/pair.model\"; let e = r - sp.y; sp.u = e; output y = sp.lag[2].x");
    Model twin =
        Model.parse(
            "input r; state a = 0, b = 0; a' = (r - 2*b)*0.55 - a; b' = 2*a - 2*b; output b");
    assertThat(run(model)).containsExactly(run(twin));
    Model longer = Model.parse(model.toString()).with("sp.n", "3").with("sp.lag[2].k", "5");
    assertThat(longer.stateNames()).containsExactly("sp.lag[1].x", "sp.lag[2].x", "sp.lag[3].x");
    assertThat(longer.parameters())
        .containsEntry("sp.lag[2].k", 5.0)
        .containsEntry("sp.lag[3].k", 3.0);
  }

  /** The parts are listed against the flow, and the loop's direct term makes no equation. */
  @Test
  void sampledPartsConnectAsTheirAlgebraSays() throws IOException {
    String parts =
        "input r; part b = tf(z/(z - 0.5), 0.25); part a = tf(0.2/(z - 1), 0.25); b.u = a.y; output y = b.y; ";
    assertThat(run(read(parts + "a.u = r")))
        .containsExactly(
            run(Systems.transferFunction("0.2*z/((z - 0.5)*(z - 1)), 0.25")), within(1e-12));
    assertThat(run(read(parts + "a.u = r - b.y")))
        .containsExactly(
            run(Systems.transferFunction("0.2*z/(z^2 - 1.3*z + 0.5), 0.25")), within(1e-12));
  }

  @Test
  void aPartMayBeDelayedOrCloseALoopThroughNoState() throws IOException {
    assertThat(run(read("input r; part p = tf(exp(-0.5*s)/s); p.u = r; output y = p.y"))[20])
        .isCloseTo(Math.sin(1.5), within(1e-8));
    assertThat(run(read("input r; part p = tf(2); p.u = r - p.y; output y = p.y"))[20])
        .isCloseTo(Math.cos(2) * 2 / 3, within(1e-8));
  }

  @Test
  void theCallerGivesParts() {
    Map<String, Model> parts = Map.of("plant", Systems.transferFunction("1/s"));
    String text =
        "input r; part plant; part gain = tf(3); gain.u = r - plant.y; plant.u = gain.y; output y = plant.y";
    assertThat(Model.parse(text, "loop", parts).series(4))
        .isEqualTo(Systems.transferFunction("3/(s + 3)").series(4));
    assertThatThrownBy(() -> Model.parse(text)).hasMessageContaining("'plant' was not given");
    assertThatThrownBy(() -> Model.parse("output y = 1", "text", parts))
        .hasMessageContaining("part plant");
    assertThatThrownBy(() -> Model.parse("part p = \"lag.model\""))
        .hasMessageContaining("reads no files");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          part p = "lib/lag.model"                              | 'p.u' is not wired
          part p = "lib/lag.model"; p.u = 1; p.u = 2            | wired twice
          part p = "lib/lag.model"; p.k = 1                     | not the input of a part
          part p = "lib/lag.model" with c = 2; p.u = 1          | no param or state 'p.c'
          part p = "lib/none.model"                             | there is no such file
          part p = "lib"                                        | not a plain file
          part p = "lib/loop.model"                             | a part of itself
          part p = "lib/secret.txt"                             | secret.txt, line 1
          part p = "lib/round.model"; param pi = 3              | uses 'pi'
          part p = "lib/stray.model"; input r                   | unknown name 'r'
          part p = tf(s)                                        | line 1
          part p = lag.model                                    | double quotes
          param speed, power from "lib/map.csv"                 | no column 'power'
          """)
  void faultsAreNamed(String text, String message) {
    assertThatThrownBy(() -> read(text + "; output y = 1"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message)
        .hasMessageNotContaining("second line");
  }
}
