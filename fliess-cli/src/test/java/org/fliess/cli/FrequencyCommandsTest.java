package org.fliess.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code bode}, {@code margins}, {@code --trim} and {@code --summary}. */
class FrequencyCommandsTest {
  private static final String PENDULUM = Run.example("pendulum.model");
  private static final String LAG = "tf(1/(s + 1))";

  @TempDir private Path folder;

  @Test
  void aRangeOfFrequenciesGoesInEqualRatios() {
    Run lag = run("bode", LAG, "--w=0.01:100:5").ok();
    assertThat(lag.out()).startsWith("w,gain,dB,phase\n");
    assertThat(lag.numbers("w")).containsExactly(0.01, 0.1, 1, 10, 100);
    assertThat(run("bode", LAG, "--hz", "--w=1/(2*pi)").ok().last("phase"))
        .isCloseTo(-45, within(1e-12));
  }

  @Test
  void severalPairsAndAmplitudesAddLeadingColumnsAndCurves() throws IOException {
    Files.writeString(
        folder.resolve("m.model"), "input a, b\nstate x = 0\nx' = a + 2*b - x - x^3\noutput x");
    assertThat(run("bode", "m.model", "--w=0").ok().out())
        .startsWith("output,input,w,gain,dB,phase\nx,a,0,1,0,0\nx,b,0,2,");
    assertThat(
            run("bode", "m.model", "--input=a", "--w=1", "--amplitude=0.1,1", "--plot=a.svg")
                .ok()
                .out())
        .startsWith("amplitude,w,gain,dB,phase,mean,h2,h3,h4,h5,thd\n0.1,1,");
    assertThat(Files.readString(folder.resolve("a.svg"))).contains("amplitude 0.1", "amplitude 1");
    run("bode", "m.model", "--input=a", "--w=1,2", "--amplitude=1", "--plot=h.svg").ok();
    assertThat(Files.readString(folder.resolve("h.svg")))
        .contains("harmonic 3")
        .doesNotContain("harmonic 2");
    run("margins", "m.model").refused("--break");
    run("bode", "m.model", "--out=b.mat").refused("names in it");
  }

  @Test
  void marginsAreLaidOutAsFindingsAndDrawn() throws IOException {
    assertThat(run("margins", "tf(4/(s + 1)^3)", "--plot=m.svg").ok().out())
        .containsPattern("gain_margin +2 ")
        .containsPattern("peak_sensitivity +3 ");
    assertThat(Files.readString(folder.resolve("m.svg")))
        .contains("gain margin 6.02 dB at 1.73", "Nyquist");
    assertThat(run("margins", LAG, "--format=csv").ok().out())
        .contains("gain_margin,inf,", "phase_crossover,,none", "stable,1,");
  }

  @Test
  void aTrimChoosesTheOperatingPoint() {
    assertThat(run("analyze", PENDULUM, "--trim=angle=pi/6", "--format=csv").ok().out())
        .containsPattern("input torque,0.(5|4999999999999)");
    assertThat(run("bode", PENDULUM, "--trim=y=pi/3", "--w=0").ok().last("gain"))
        .isCloseTo(2, within(1e-12));
  }

  @Test
  void aSummaryHasARowForEachRunAndOutput() {
    Run summary =
        run("simulate", PENDULUM, "--u=0.5", "--until=90", "--sweep=damping=1,3", "--summary").ok();
    assertThat(summary.out())
        .startsWith(
            "damping,output,final,min,max,rms,overshoot,peak_time,rise_time,settling_time\n1,y,0.5235987")
        .hasLineCount(3)
        .containsPattern("\n3,y,.*,0,,");
  }

  @Test
  void mistakes() {
    run("bode", LAG, "--order=3").refused("--amplitude");
    run("bode", LAG, "--volterra=1,1", "--amplitude=1").refused("Leave out one");
    run("bode", LAG, "--w=0:1:5").refused("more than 0");
    run("bode", LAG, "--output=z").refused("no output 'z'");
    run("bode", PENDULUM, "--u=2").refused("no equilibrium");
    run("margins", PENDULUM, "--trim=angle").refused("NAME=VALUE");
    run("analyze", PENDULUM, "--trim=angle=1", "--about=start").refused("Leave out --about");
    run("analyze", "tf(exp(-s)/s)", "--out=a.mat").refused("no matrices");
    run("simulate", LAG, "--u=1", "--until=1", "--depth=3", "--summary").refused("--summary needs");
  }

  private Run run(String... args) {
    return Run.in(folder, args);
  }
}
