package org.fliess.cli.internal.run;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fliess.InputException;
import org.fliess.Limit;
import org.fliess.cli.internal.option.InputArguments;
import org.fliess.cli.internal.option.SweptValues;
import org.fliess.internal.Decimals;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;
import org.fliess.model.internal.system.Equations;
import org.fliess.model.internal.tape.Op;

/**
 * What a command has to simulate.
 *
 * @param stateNames the states that get a column
 * @param held the outputs and states that only updates change
 * @param sweep the values of each name that is swept
 * @param reference the model whose state equations are solved beside it, if any
 * @param skip how many samples at the start are not compared with measured outputs
 * @param title of the plot of a run that starts at a time, on which a default depth may depend
 * @param sharedAxis the label of a panel that all outputs share; empty to give each its own
 * @param depths those of a series that is shown at several, in rising order; otherwise empty
 */
public record Subject(
    List<String> inputNames,
    List<String> outputNames,
    List<String> stateNames,
    Set<String> held,
    SweptValues sweep,
    Optional<Model> reference,
    int skip,
    DoubleFunction<String> title,
    String sharedAxis,
    List<Integer> depths) {
  /** One run, without states. */
  public Subject(
      List<String> inputNames,
      List<String> outputNames,
      Optional<Model> reference,
      int skip,
      DoubleFunction<String> title,
      String sharedAxis) {
    this(
        inputNames,
        outputNames,
        List.of(),
        Set.of(),
        SweptValues.NONE,
        reference,
        skip,
        title,
        sharedAxis,
        List.of());
  }

  public Subject atDepths(List<Integer> several) {
    return new Subject(
        inputNames,
        outputNames,
        stateNames,
        held,
        sweep,
        reference,
        skip,
        title,
        sharedAxis,
        several);
  }

  /** The outputs and states of a model that only its updates change. */
  public static Set<String> heldIn(Model model) {
    Equations equations = Models.MODEL.open(model);
    Set<String> held = new HashSet<>();
    List<String> states = model.stateNames();
    IntStream.range(0, states.size())
        .filter(equations::isHeld)
        .forEach(i -> held.add(states.get(i)));
    for (int c = 0; c < model.outputs() && !equations.updates().isEmpty(); c++) {
      List<Integer> output = equations.outputs().subList(c, c + 1);
      boolean moves =
          Stream.of(Op.TIME, Op.INPUT, Op.DELAYED)
              .anyMatch(equations.tape.get(output.get(0))::uses);
      if (!moves && equations.leaves(Op.STATE, output).stream().allMatch(equations::isHeld)) {
        held.add(model.outputNames().get(c));
      }
    }
    return held;
  }

  /** Names a run of a sweep: k = 0.5, m = 2. */
  static String label(Map<String, Double> swept) {
    StringJoiner label = new StringJoiner(", ");
    swept.forEach((name, value) -> label.add(name + " = " + Decimals.brief(value)));
    return label.toString();
  }

  long runs() {
    double runs = sweep.runs();
    Limit.VALUES.check(runs, "the list of the sweep's runs", "Use fewer values.");
    return (long) runs;
  }

  /** The numbers that a run computes for each row, the time included. */
  int width() {
    return 1 + outputNames.size() + stateNames.size();
  }

  /** The header of the result. */
  List<String> columns(InputArguments inputs) {
    List<String> columns = new ArrayList<>();
    for (String name : sweep.names()) {
      columns.add(
          outputNames.contains(name) || stateNames.contains(name) ? name + "_initial" : name);
    }
    columns.add("t");
    for (String name : outputNames) {
      columns.addAll(
          depths.isEmpty()
              ? List.of(name)
              : depths.stream().map(d -> name + "_depth" + d).toList());
    }
    columns.addAll(stateNames);
    if (reference.isPresent()) {
      outputNames.forEach(name -> columns.add(name + "_ode"));
    }
    if (inputs.measuredOutputs() > 0) {
      if (inputs.measuredOutputs() != outputNames.size()) {
        throw new InputException(
            "--output-columns gives %s column(s) for %s output(s). Give one for each."
                .formatted(inputs.measuredOutputs(), outputNames.size()));
      }
      if (!sweep.isEmpty()) {
        throw new InputException(
            "measured outputs are compared with one run. Leave out %s or --output-columns; identify --free finds the values that fit best."
                .formatted(sweep.option()));
      }
      if (inputs.chosenTimes().length > 0) {
        throw new InputException(
            "measured outputs are known only at the file's times. Leave out --at or"
                + " --output-columns.");
      }
      outputNames.forEach(name -> columns.add(name + "_measured"));
    }
    Set<String> seen = new HashSet<>();
    for (String column : columns) {
      if (!seen.add(column)) {
        throw new InputException(
            "the result would have two columns called " + column + ". Rename the output.");
      }
    }
    return columns;
  }
}
