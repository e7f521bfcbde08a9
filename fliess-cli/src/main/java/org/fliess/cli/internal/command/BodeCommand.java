package org.fliess.cli.internal.command;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.fliess.InputException;
import org.fliess.analysis.Bode;
import org.fliess.analysis.FrequencyResponse;
import org.fliess.cli.internal.console.Table;
import org.fliess.cli.internal.console.Terminal;
import org.fliess.cli.internal.option.Arguments;
import org.fliess.cli.internal.option.FrequencyArguments;
import org.fliess.cli.internal.option.FrequencyArguments.Pair;
import org.fliess.cli.internal.option.NumberLists;
import org.fliess.cli.internal.option.SampleOutput;
import org.fliess.cli.internal.option.Subcommand;
import org.fliess.cli.internal.option.SystemArgument;
import org.fliess.cli.internal.option.SystemOptions;
import org.fliess.cli.internal.run.FrequencyPlot;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.TypeConversionException;

/** {@code fliess bode}. */
@Command(
    description =
        "Write the gain and phase of a model about its operating point, as CSV, for each input and"
            + " output that is not chosen. With --amplitude, write the true periodic response to a"
            + " sinusoid of that size, with its harmonics.",
    footer = {
      "  fliess bode \"tf(exp(-2*s)/(s*(s + 1)))\" --plot bode.png",
      "  fliess bode examples/pendulum.model --trim angle=0.5 --w 0.1:10:41",
      "  fliess bode examples/pendulum.model --amplitude 0.1 --order 3 --w 0.5,2"
    })
final class BodeCommand implements Subcommand {
  @Parameters(paramLabel = "SYSTEM", description = SystemOptions.SYSTEM)
  private String argument = "";

  @Option(
      names = "--w",
      paramLabel = "VALUES",
      description =
          "The frequencies: W1,W2,W3, or FIRST:LAST:COUNT in equal ratios. Default: some that cover"
              + " the dynamics and miss no resonance.")
  private @Nullable String frequencies;

  @Option(
      names = "--amplitude",
      paramLabel = "VALUES",
      description = "The amplitude of the sinusoid, or several: A1,A2,A3.")
  private @Nullable String amplitude;

  @Option(
      names = "--order",
      paramLabel = "N",
      description = "Use the Volterra series to this order in the amplitude.")
  private @Nullable Integer order;

  @Option(
      names = "--volterra",
      paramLabel = "MULTIPLES",
      description =
          "Write the symmetric Volterra transfer function at these multiples of w: 1,1,-1 gives"
              + " H3(w, w, -w).")
  private @Nullable String volterra;

  @Mixin private FrequencyArguments frequency;
  @Mixin private SystemOptions systems;
  @Mixin private SampleOutput output;

  @Override
  public void run(Terminal terminal) throws IOException {
    if (order != null && amplitude == null) {
      throw new InputException(
          "--order is that of the response to a sinusoid. Give its --amplitude.");
    } else if (volterra != null && amplitude != null) {
      throw new InputException(
          "--volterra does not depend on an amplitude. Leave out one of the two.");
    }
    output.check();
    double[] w = numbers("--w", frequencies, NumberLists::inEqualRatios);
    double[] multiples = numbers("--volterra", volterra, NumberLists::inEqualSteps);
    double[] amplitudes = numbers("--amplitude", amplitude, NumberLists::inEqualSteps);
    SystemArgument system = systems.read(terminal, argument);
    FrequencyPlot plot = new FrequencyPlot(frequency.title(system), frequency.unit());
    List<String> columns = new ArrayList<>();
    List<List<Object>> rows = new ArrayList<>();
    Set<String> warnings = new LinkedHashSet<>();
    try (var unused = terminal.progress("sweeping", 0)) {
      List<Pair> pairs = frequency.pairs(system);
      columns.addAll(pairs.size() > 1 ? List.of("output", "input") : List.of());
      columns.addAll(amplitudes.length > 1 ? List.of("amplitude") : List.of());
      for (Pair pair : pairs) {
        for (double size : amplitudes.length == 0 ? new double[] {Double.NaN} : amplitudes) {
          Bode bode = respond(pair.response(), size, multiples, w);
          List<Object> keys = new ArrayList<>();
          List<String> label = new ArrayList<>();
          if (pairs.size() > 1) {
            keys.addAll(List.of(pair.output(), pair.input()));
            label.add(pair.input() + " to " + pair.output());
          }
          if (amplitudes.length > 1) {
            keys.add(size);
            label.add("amplitude " + Table.rounded(size));
          }
          columns.addAll(rows.isEmpty() ? bode.columnNames() : List.of());
          addRows(rows, keys, bode);
          String name = String.join(", ", label);
          bode.warnings()
              .forEach(
                  text ->
                      warnings.add(
                          text.contains("w = ") && !name.isEmpty() ? name + ": " + text : text));
          plot.add(name, bode, size);
        }
      }
      if (frequency.plot().isPresent()) {
        if (pairs.size() == 1 && amplitude == null && volterra == null) {
          plot.mark(pairs.get(0).response().margins());
        }
        plot.chart().save(frequency.plot().get());
      }
    }
    warnings.forEach(terminal::warn);
    output.write(terminal, columns, rows);
  }

  private Bode respond(FrequencyResponse response, double size, double[] multiples, double[] w) {
    if (amplitude == null) {
      return volterra == null ? response.bode(w) : response.volterra(multiples, w);
    }
    return order == null ? response.periodic(size, w) : response.series(size, order, w);
  }

  private static void addRows(List<List<Object>> rows, List<Object> keys, Bode bode) {
    double[][] values = bode.columnNames().stream().map(bode::column).toArray(double[][]::new);
    for (int k = 0; k < values[0].length; k++) {
      List<Object> row = new ArrayList<>(keys);
      for (double[] column : values) {
        row.add(column[k]);
      }
      rows.add(row);
    }
  }

  private static double[] numbers(
      String option, @Nullable String text, Function<String, double[]> reader) {
    try {
      return text == null ? new double[0] : reader.apply(text);
    } catch (InputException | TypeConversionException e) {
      throw new InputException(
          option + " " + Arguments.shortened(String.valueOf(text)) + ": " + e.getMessage(), e);
    }
  }
}
