package org.fliess.cli.internal.command;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.fliess.InputException;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.algebra.Word;
import org.fliess.cli.internal.console.Basis;
import org.fliess.cli.internal.console.Terminal;
import org.fliess.cli.internal.option.Arguments;
import org.fliess.cli.internal.option.OutputOptions;
import org.fliess.cli.internal.option.Subcommand;
import org.fliess.cli.internal.option.SystemArgument;
import org.fliess.cli.internal.option.SystemOptions;
import org.fliess.control.Interconnection;
import org.fliess.control.Linearisation;
import org.fliess.control.ModelConnection;
import org.fliess.control.Systems;
import org.fliess.lyndon.internal.Forecast;
import org.fliess.model.Model;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code fliess combine}. */
@Command(
    description =
        "Connect two systems. With --format model the result is a model file, which holds for all"
            + " time; otherwise it is a series. Signals are paired by name if both sides have the"
            + " same names, and otherwise by position.",
    footer = {
      "  fliess combine cascade examples/cstr.model \"tf(2 + 1/s)\" --format model --out open.model",
      "  fliess combine feedback open.model \"tf(1)\" --negative --format model",
      "  fliess combine cascade examples/cstr.model examples/pendulum.model --depth 5",
      "  fliess combine feedback examples/pendulum.model \"2 x1\" --negative --out loop.json",
      "  fliess combine product \"x0 x1\" \"1 + x1\""
    })
final class CombineCommand implements Subcommand {
  enum Connection {
    SUM,
    PRODUCT,
    CASCADE,
    FEEDBACK
  }

  @Parameters(
      index = "0",
      paramLabel = "CONNECTION",
      description =
          "sum or product of the outputs under the same inputs; cascade, which feeds D's output to"
              + " C; or feedback, which feeds C's output to D and adds D's to C's input.")
  private Connection connection = Connection.SUM;

  @Parameters(index = "1", paramLabel = "C", description = SystemOptions.SYSTEM)
  private String first = "";

  @Parameters(index = "2", paramLabel = "D", description = "The other system, in the same way.")
  private String second = "";

  @Option(
      names = "--depth",
      paramLabel = "N",
      description =
          "Keep the result's words up to this length. Default: all that two series fix; with a"
              + " model, a value that is reported. A loop of two polynomials needs it.")
  private @Nullable Integer depth;

  @Option(names = "--negative", description = "In feedback, subtract D's output instead.")
  private boolean negative;

  @Option(
      names = "--basis",
      paramLabel = "BASIS",
      description = "words (the default), or lyndon for a polynomial in the Lyndon words.")
  private Basis basis = Basis.WORDS;

  @Mixin private SystemOptions systems;
  @Mixin private OutputOptions output;

  @Override
  public void run(Terminal terminal) throws IOException {
    if (negative && connection != Connection.FEEDBACK) {
      throw new InputException(
          "--negative is for feedback only. Leave it out of a " + Arguments.word(connection) + ".");
    }
    List<SystemArgument> operands = systems.read(terminal, List.of(first, second));
    output.check();
    if (output.wantsModel()) {
      if (depth != null || basis != Basis.WORDS) {
        throw new InputException(
            "--depth and --basis are for a series, and a model is whole. Leave them out.");
      }
      output.print(terminal, joinModels(terminal, operands).toString());
      return;
    }
    if (String.valueOf(output.file()).endsWith(".model")) {
      terminal.note("the file gets a series. For the joined state equations add --format model.");
    }
    Optional<Real> gain = operands.get(1).model().flatMap(Systems::gain);
    if (connection == Connection.FEEDBACK
        && gain.isPresent()
        && operands.get(0).model().isEmpty()) {
      Interconnection loop =
          Interconnection.feedback(
              operands.get(0).series(null), negative ? gain.get().negate() : gain.get());
      if (loop.depth().isPresent()) {
        output.print(terminal, depth == null ? loop.series() : loop.series(depth), basis);
        return;
      }
    }
    if (hasDirectTerm(terminal, operands.get(0), first)
        || hasDirectTerm(terminal, operands.get(1), second)) {
      Model model = joinModels(terminal, operands).model();
      output.print(terminal, operands.get(0).with(model).seriesToKeep(depth), basis);
      return;
    }
    if (depth != null) {
      int wanted = depth;
      double terms = operands.get(0).termsToList(wanted) + operands.get(1).termsToList(wanted);
      Forecast forecast = new Forecast(low -> start(terminal, operands, low), wanted, terms);
      if (output.changesBasis(basis)) {
        forecast.checkBasisChange();
      }
      forecast.checkTerms();
    }
    OptionalInt expansion =
        depth != null
            ? OptionalInt.of(depth)
            : operands.stream()
                .flatMap(s -> s.model().stream())
                .mapToInt(Model::defaultDepth)
                .min();
    Interconnection joined =
        connect(terminal, expand(operands.get(0), expansion), expand(operands.get(1), expansion));
    joined.warnings().forEach(terminal::warn);
    Series result;
    try (var unused = terminal.progress("combining", 0)) {
      if (depth != null) {
        result = joined.series(depth);
      } else if (expansion.isPresent()) {
        result =
            joined.series(Math.min(expansion.getAsInt(), joined.depth().orElse(Integer.MAX_VALUE)));
      } else {
        result = joined.series();
      }
    }
    if (depth == null) {
      result
          .depth()
          .ifPresent(n -> terminal.note("the result goes to depth " + n + ". See --depth."));
    }
    output.print(terminal, result, basis);
  }

  private Series start(Terminal terminal, List<SystemArgument> operands, int length) {
    OptionalInt low = OptionalInt.of(length);
    return connect(terminal, expand(operands.get(0), low), expand(operands.get(1), low))
        .series(length);
  }

  /** A transfer function such as 2 + 1/s has no series, though what it is joined to may have. */
  private static boolean hasDirectTerm(Terminal terminal, SystemArgument system, String argument) {
    return isTyped(terminal, argument)
        && !system.isSampledOrDelayed()
        && system.model().filter(model -> Linearisation.of(model).d()[0][0] != 0).isPresent();
  }

  private ModelConnection joinModels(Terminal terminal, List<SystemArgument> operands) {
    Model c = model(terminal, operands.get(0), first, operands.get(1));
    Model d = model(terminal, operands.get(1), second, operands.get(0));
    ModelConnection joined =
        switch (connection) {
          case SUM -> ModelConnection.sum(c, d);
          case PRODUCT -> ModelConnection.product(c, d);
          case CASCADE -> ModelConnection.cascade(c, d);
          case FEEDBACK ->
              negative ? ModelConnection.negativeFeedback(c, d) : ModelConnection.feedback(c, d);
        };
    joined.warnings().forEach(terminal::warn);
    return joined;
  }

  private Model model(
      Terminal terminal, SystemArgument system, String argument, SystemArgument partner) {
    if (system.model().isPresent()) {
      return system.model().get();
    }
    Series series = system.series(null);
    boolean parallel = connection == Connection.SUM || connection == Connection.PRODUCT;
    if (isTyped(terminal, argument) && !parallel && series.support().contains(Word.EMPTY)) {
      terminal.note("the constant term of a polynomial is a constant output. A gain is tf(...).");
    }
    return Systems.polynomial(
        parallel && isTyped(terminal, argument) ? beside(series, partner.inputNames()) : series);
  }

  /** A series stays as it is: {@code --depth} is the result's, which may need less of it. */
  private static Series expand(SystemArgument system, OptionalInt depth) {
    return system.seriesToKeep(system.model().isPresent() ? depth.getAsInt() : null);
  }

  private Interconnection connect(Terminal terminal, Series c, Series d) {
    boolean typedC = isTyped(terminal, first);
    boolean typedD = isTyped(terminal, second);
    if (connection == Connection.FEEDBACK && typedD && d.support().contains(Word.EMPTY)) {
      terminal.note(
          "the constant term of D is a constant output, not a gain: no series passes its input"
              + " straight through. For a gain use tf(...).");
    }
    try {
      return switch (connection) {
        case SUM ->
            Interconnection.sum(
                typedC ? beside(c, d.inputNames()) : c, typedD ? beside(d, c.inputNames()) : d);
        case PRODUCT ->
            Interconnection.product(
                typedC ? beside(c, d.inputNames()) : c, typedD ? beside(d, c.inputNames()) : d);
        case CASCADE -> Interconnection.cascade(c, d);
        case FEEDBACK ->
            negative ? Interconnection.negativeFeedback(c, d) : Interconnection.feedback(c, d);
      };
    } catch (InputException mismatch) {
      boolean wired = connection == Connection.CASCADE || connection == Connection.FEEDBACK;
      boolean narrowC = wired && typedC && c.inputs() < d.outputs();
      boolean narrowD = connection == Connection.FEEDBACK && typedD && d.inputs() < c.outputs();
      if (narrowC || narrowD) {
        throw new InputException(
            "%s If %s is to ignore the rest, add + 0 x%s to it."
                .formatted(mismatch.getMessage(), narrowD ? "D" : "C", (narrowD ? c : d).outputs()),
            mismatch);
      }
      throw mismatch;
    }
  }

  /** A typed polynomial only shows its highest letter, so it takes the inputs of its partner. */
  private static Series beside(Series typed, List<String> inputs) {
    return typed.inputs() > inputs.size()
        ? typed
        : typed.withLetters(inputs.size() + 1).withInputNames(inputs);
  }

  private static boolean isTyped(Terminal terminal, String argument) {
    try {
      return Files.isDirectory(terminal.path(argument)) || !Files.exists(terminal.path(argument));
    } catch (InvalidPathException notAName) {
      return true;
    }
  }
}
