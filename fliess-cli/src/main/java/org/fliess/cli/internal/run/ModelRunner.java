package org.fliess.cli.internal.run;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.fliess.InputException;
import org.fliess.cli.internal.option.Input;
import org.fliess.cli.internal.option.SweptValues;
import org.fliess.evaluation.Options;
import org.fliess.evaluation.Signal;
import org.fliess.evaluation.internal.Facades;
import org.fliess.model.Model;
import org.fliess.simulation.Simulator;
import org.fliess.simulation.Solution;
import org.fliess.simulation.SolutionStream;
import org.fliess.simulation.internal.run.Runs;
import org.jspecify.annotations.Nullable;

/** The long run of a model, or a sweep of them. */
final class ModelRunner implements ChunkRunner {
  /** The most numbers that the runs of a sweep hold at one time, unless one alone has more. */
  private static final double GROUP_VALUES = 1 << 20;

  /** The runs of a sweep whose doubts are given one by one. Every failure is named. */
  private static final int MOST_DOUBTS = 5;

  private final Simulator simulator;
  private final Subject subject;
  private final Consumer<Solution> listener;
  private final int states;
  private final double[] chosen;
  private final @Nullable SolutionStream stream;
  private final Set<String> methods = new LinkedHashSet<>();
  private final long workingBytes;
  private long steps;
  private long stiffSteps;
  private long events;
  private long runs;
  private long failed;
  private long doubted;

  ModelRunner(
      Model model,
      Options options,
      Subject subject,
      Input input,
      double[] chosen,
      Consumer<Solution> listener) {
    this.listener = listener;
    Simulator plain = Simulator.of(model, options.withErrorEstimate(true));
    simulator = subject.stateNames().isEmpty() ? plain : plain.withStates();
    this.subject = subject;
    this.chosen = chosen;
    states = model.stateNames().size();
    workingBytes = Runs.coefficientBytes(states, Facades.OPTIONS.open(options).tolerance());
    stream = input.isWhole() ? null : simulator.stream(input.first().hold());
  }

  @Override
  public void evaluate(Signal chunk, Consumer<Outcome> receiver) {
    if (!subject.sweep().isEmpty()) {
      sweep(chunk, subject.sweep(), receiver);
      if (failed == runs) {
        throw new InputException("every run of the sweep failed. Choose other values or times.");
      }
      return;
    }
    Solution solution =
        stream != null
            ? stream.push(chunk)
            : chosen.length > 0 ? simulator.simulateAt(chunk, chosen) : simulator.simulate(chunk);
    steps = 0; // A stream's counts cover all that has come so far.
    stiffSteps = 0;
    events = 0;
    methods.clear();
    count(solution);
    receiver.accept(new Outcome(solution.response(), Map.of(), solution.response().warnings()));
  }

  /** Halves the runs until their results are small enough. */
  private void sweep(Signal signal, SweptValues swept, Consumer<Outcome> receiver) {
    double[] times = chosen.length > 0 ? chosen : null;
    double rows = (times == null ? signal.samples() : times.length) + 100;
    if (swept.runs() > 1 && swept.runs() * subject.width() * rows > GROUP_VALUES) {
      swept.halves().forEach(half -> sweep(signal, half, receiver));
      return;
    }
    Map<String, double[]> values = swept.values();
    List<Solution> solutions;
    if (swept.byRow()) {
      solutions =
          times == null
              ? simulator.cases(signal, values)
              : simulator.casesAt(signal, values, times);
    } else {
      solutions =
          times == null
              ? simulator.sweep(signal, values)
              : simulator.sweepAt(signal, values, times);
    }
    for (Solution solution : solutions) {
      runs++;
      count(solution);
      receiver.accept(new Outcome(solution.response(), solution.values(), warnings(solution)));
    }
  }

  private List<String> warnings(Solution solution) {
    List<String> warnings = new ArrayList<>();
    String run = "the run with " + Subject.label(solution.values());
    if (solution.failure().isPresent()) {
      failed++;
      warnings.add(run + " failed, and its rows end early: " + solution.failure().get());
    } else if (!solution.response().warnings().isEmpty()) {
      if (++doubted <= MOST_DOUBTS) {
        solution.response().warnings().forEach(text -> warnings.add("in " + run + ", " + text));
      } else {
        warnings.add("further runs have warnings too. --stats gives the earliest end of trust.");
      }
    }
    return warnings;
  }

  private void count(Solution solution) {
    listener.accept(solution);
    methods.addAll(List.of(solution.method().split(" and ", -1)));
    steps += solution.steps();
    stiffSteps += solution.stiffSteps();
    events += solution.events();
  }

  @Override
  public List<String> facts() {
    List<String> facts = new ArrayList<>();
    facts.add("method: " + String.join(" and ", methods));
    facts.add("kernel: scalar");
    facts.add("integrals: " + states);
    facts.add("working memory: " + workingBytes + " bytes");
    if (runs > 0) {
      facts.add("runs: " + runs);
    }
    facts.addAll(List.of("steps: " + steps, "stiff steps: " + stiffSteps, "events: " + events));
    return facts;
  }
}
