package org.fliess.cli.internal.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.fliess.cli.internal.option.Arguments;
import org.fliess.cli.internal.option.Input;
import org.fliess.control.WindowedSeries;
import org.fliess.evaluation.Plan;
import org.fliess.evaluation.Response;
import org.fliess.evaluation.Signal;

/** What turns the chunks of one input into outputs. */
interface ChunkRunner {
  /**
   * The outputs of one run over one chunk, with the values that a sweep gave it.
   *
   * @param shallower the same at each lesser depth that was asked for
   */
  record Outcome(
      Response response,
      Map<String, Double> swept,
      List<String> warnings,
      List<Response> shallower) {
    Outcome(Response response, Map<String, Double> swept, List<String> warnings) {
      this(response, swept, warnings, List.of());
    }
  }

  /** Hands on the outcome of each run, in order. */
  void evaluate(Signal chunk, Consumer<Outcome> receiver);

  /** Hands on what had to wait for the end of the input. */
  default void finish(Consumer<Outcome> receiver) {}

  /** The lines of {@code --stats} that say how it was done. */
  List<String> facts();

  /** Gives the outputs at the chosen times, or if there are none, at every sample. */
  static ChunkRunner of(Plan plan, Input input, double[] chosen) {
    Function<Signal, Response> function;
    if (chosen.length > 0) {
      function = signal -> plan.evaluateAt(signal, chosen);
    } else {
      function = input.isWhole() ? plan::evaluate : plan.stream(input.first().hold())::push;
    }
    return new Single(
        function,
        List.of(
            "method: " + Arguments.word(plan.method()),
            "kernel: " + Arguments.word(plan.kernel()),
            "integrals: " + plan.integrals(),
            "working memory: " + plan.workingBytes() + " bytes"));
  }

  static ChunkRunner of(WindowedSeries model, Input input, LongConsumer progress) {
    WindowedSeries.Stream stream = model.stream(input.first().hold());
    return new Single(
        signal -> {
          Response response = stream.push(signal);
          progress.accept(signal.samples());
          return response;
        },
        List.of("method: window", "kernel: scalar"));
  }

  /** One series at several depths, in rising order. */
  record Depths(List<Integer> depths, List<ChunkRunner> runners) implements ChunkRunner {
    @Override
    public void evaluate(Signal chunk, Consumer<Outcome> receiver) {
      List<Response> responses = new ArrayList<>();
      runners.forEach(
          runner -> runner.evaluate(chunk, outcome -> responses.add(outcome.response())));
      List<String> warnings = new ArrayList<>();
      for (int i = 0; i < depths.size(); i++) {
        for (String warning : responses.get(i).warnings()) {
          warnings.add("at depth " + depths.get(i) + ", " + warning);
        }
      }
      Response deepest = responses.remove(responses.size() - 1);
      receiver.accept(new Outcome(deepest, Map.of(), warnings, responses));
    }

    @Override
    public List<String> facts() {
      return runners.get(runners.size() - 1).facts();
    }
  }

  /** One run of a series. */
  record Single(Function<Signal, Response> function, List<String> facts) implements ChunkRunner {
    @Override
    public void evaluate(Signal chunk, Consumer<Outcome> receiver) {
      Response response = function.apply(chunk);
      receiver.accept(new Outcome(response, Map.of(), response.warnings()));
    }
  }
}
