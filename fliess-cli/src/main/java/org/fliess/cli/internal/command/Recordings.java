package org.fliess.cli.internal.command;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.fliess.InputException;
import org.fliess.cli.internal.console.Terminal;
import org.fliess.cli.internal.option.DataArguments;
import org.fliess.cli.internal.run.FitPlot;
import org.fliess.control.Experiment;
import org.fliess.evaluation.Signal;
import org.fliess.io.DataFile;
import org.fliess.model.Model;
import org.jspecify.annotations.Nullable;

/** The experiments that {@code identify} has read, which all have the same columns. */
final class Recordings {
  final List<Experiment> training = new ArrayList<>();
  final List<Experiment> validation = new ArrayList<>();
  private List<String> inputNames = List.of();
  private List<String> outputNames = List.of();

  /** Columns are looked for under the names of a model, if there is one. */
  Recordings(
      Terminal terminal,
      DataArguments data,
      @Nullable Model model,
      int skip,
      List<Path> trainingFiles,
      List<Path> validationFiles) {
    Stream<Path> files = Stream.concat(trainingFiles.stream(), validationFiles.stream());
    if (files.filter(Terminal::isStandardStream).count() > 1) {
      throw new InputException("standard input holds one experiment. Give - only once.");
    }
    try (var unused = terminal.progress("reading", 0)) {
      trainingFiles.forEach(file -> training.add(read(terminal, data, model, file, skip)));
      validationFiles.forEach(file -> validation.add(read(terminal, data, model, file, skip)));
    }
  }

  List<String> inputNames() {
    return inputNames;
  }

  List<String> outputNames() {
    return outputNames;
  }

  private Experiment read(
      Terminal terminal, DataArguments data, @Nullable Model model, Path file, int skip) {
    try (DataFile recording = open(terminal, data, model, file)) {
      Signal signal = recording.read();
      recording.notes().forEach(terminal::note);
      if (training.isEmpty()) {
        inputNames = recording.inputNames();
        outputNames = recording.outputNames();
      }
      // Columns that the user has named are taken as given, whatever their headings.
      checkSame(file, "input", data.inputColumns(), inputNames, recording.inputNames());
      checkSame(file, "output", data.outputColumns(), outputNames, recording.outputNames());
      try {
        return Experiment.of(signal, recording.outputs()).withSkip(skip);
      } catch (InputException e) {
        throw new InputException(file + ": " + e.getMessage(), e);
      }
    }
  }

  private static DataFile open(
      Terminal terminal, DataArguments data, @Nullable Model model, Path file) {
    if (model == null) {
      return data.openExperiment(terminal, file);
    }
    data.allowSparseOutputs();
    if (!data.outputColumns().isEmpty()) {
      return data.open(terminal, file, model.inputNames());
    }
    // A pipe cannot be read twice.
    if (!Files.isRegularFile(file)) {
      return data.openExperiment(terminal, file);
    }
    try {
      return DataFile.open(
          file, model.inputNames(), data.options().withOutputColumns(model.outputNames()));
    } catch (InputException notUnderThoseNames) {
      return data.openExperiment(terminal, file);
    }
  }

  private static void checkSame(
      Path file, String kind, List<String> given, List<String> first, List<String> own) {
    if (given.isEmpty() && !first.toString().equalsIgnoreCase(own.toString())) {
      throw new InputException(
          "%s has the %ss %s, but the first file has %s. Rename them, or give --%s-columns."
              .formatted(file, kind, own, first, kind));
    }
  }

  FitPlot plot() {
    return new FitPlot(training, validation, inputNames, outputNames);
  }
}
