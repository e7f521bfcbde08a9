package org.fliess.evaluation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.fliess.InputException;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.algebra.Word;
import org.fliess.evaluation.internal.chen.CompiledExpansion;
import org.fliess.evaluation.internal.chen.Gradient;
import org.fliess.evaluation.internal.plan.CompiledMethod;
import org.fliess.evaluation.internal.plan.InputRules;
import org.fliess.evaluation.internal.plan.Planner;
import org.fliess.evaluation.internal.plan.Scheduler;
import org.fliess.evaluation.internal.program.Adjoint;
import org.fliess.evaluation.internal.run.OutputRequest;
import org.fliess.evaluation.internal.value.ResponseData;
import org.fliess.evaluation.internal.value.SignalData;
import org.fliess.internal.Lazy;
import org.fliess.lyndon.LyndonSeries;
import org.fliess.lyndon.LyndonWord;
import org.fliess.lyndon.internal.Logarithm;
import org.fliess.model.Model;

/**
 * A series made ready to evaluate. Making it does all the work that does not depend on the input.
 * Immutable and thread-safe: plan once, and evaluate many times.
 *
 * <p>An evaluation whose result overflows throws {@link ArithmeticException}.
 */
public final class Plan {
  private final CompiledMethod compiled;
  private final InputRules rules;

  /** The programs that gradients differentiate: the plan's own, if it uses Chen's identity. */
  private final Lazy<CompiledExpansion> differentiable;

  private final Lazy<Adjoint> adjoint;

  private Plan(CompiledMethod compiled, Supplier<Series> series, InputRules rules) {
    this.compiled = compiled;
    this.rules = rules;
    differentiable =
        new Lazy<>(
            () ->
                compiled.chen != null
                    ? compiled.chen
                    : Planner.chen(series.get(), compiled.options.kernel()));
    adjoint = new Lazy<>(() -> new Adjoint(differentiable.get().expansion, compiled.letters()));
  }

  /** A plan with the default options. */
  public static Plan of(Series series) {
    return of(series, Options.defaults());
  }

  /**
   * A plan for a series. It refuses a signal that does not begin at the {@link Series#startTime}.
   */
  public static Plan of(Series series, Options options) {
    return new Plan(
        Planner.plan(series, options.settings),
        () -> series,
        new InputRules(series.startTime(), series.zeroHold()));
  }

  /** A plan with the default options. */
  public static Plan of(LyndonSeries series) {
    return of(series, Options.defaults());
  }

  /** A plan for a series in the Lyndon basis. The automatic method keeps that basis. */
  public static Plan of(LyndonSeries series, Options options) {
    return new Plan(
        Planner.plan(series, options.settings),
        series::toSeries,
        new InputRules(series.startTime(), series.zeroHold()));
  }

  /** A plan with the default options. */
  public static Plan of(Model model, int depth) {
    return of(model, depth, Options.defaults());
  }

  /**
   * A plan for a model's series, cut at a depth. With {@link Method#JETS}, which is chosen where it
   * pays, the depth may be far beyond that to which the words could be listed. If the model uses t,
   * the plan refuses a signal that does not begin at its {@link Model#startTime}.
   */
  public static Plan of(Model model, int depth, Options options) {
    return new Plan(
        Planner.plan(model, depth, options.settings),
        () -> model.series(depth),
        new InputRules(model.startTime(), false));
  }

  /** A plan whose outputs are the iterated integrals E_w of these words, named as the words. */
  public static Plan ofIntegrals(int letters, List<Word> words, Options options) {
    List<Map<Word, Real>> outputs = new ArrayList<>();
    List<String> names = new ArrayList<>();
    for (Word word : words) {
      outputs.add(Map.of(word, Real.ONE));
      names.add(word.toString());
    }
    return of(
        Series.of(letters, outputs).withOutputNames(names),
        options.settings.method() == Method.AUTO ? options.withMethod(Method.WORDS) : options);
  }

  /**
   * A plan whose outputs are the logarithm of Σ E_w w to a depth: its coordinate on the standard
   * bracket of each Lyndon word, named as in {@code [x0,[x0,x1]]}. Each is a polynomial in the
   * Lyndon words' integrals, so the other words are not integrated.
   */
  public static Plan ofLogarithm(int letters, int depth, Options options) {
    return ofLogarithm(letters, LyndonWord.all(letters, depth), options);
  }

  /** The same for the brackets of these words only. */
  public static Plan ofLogarithm(int letters, List<LyndonWord> words, Options options) {
    LyndonSeries series = Logarithm.of(letters, words);
    return new Plan(
        Planner.planOrCompact(series, options.settings),
        series::toSeries,
        new InputRules(series.startTime(), false));
  }

  /** The method in use; never {@link Method#AUTO}. */
  public Method method() {
    return compiled.method;
  }

  /** The kernel in use; never {@link Kernel#AUTO}. */
  public Kernel kernel() {
    return compiled.kernel.lanes() > 1 ? Kernel.VECTOR : Kernel.SCALAR;
  }

  /** The integrals that the method computes: the paper's J_X for words, and J_L for Lyndon. */
  public int integrals() {
    return compiled.integrals;
  }

  /** The memory that holds the integrals of one run. It does not depend on the signal's length. */
  public long workingBytes() {
    return compiled.workingBytes();
  }

  /** The hold to give sampled inputs: linear, unless the series was fitted with a zero hold. */
  public Hold hold() {
    return rules.zeroHold() ? Hold.ZERO : Hold.LINEAR;
  }

  /** The number of inputs that a signal must have. */
  public int inputs() {
    return compiled.inputNames.size();
  }

  /** The number of outputs. */
  public int outputs() {
    return compiled.outputNames.size();
  }

  /** The names of the inputs. */
  public List<String> inputNames() {
    return compiled.inputNames;
  }

  /** The names of the outputs. */
  public List<String> outputNames() {
    return compiled.outputNames;
  }

  /** The outputs at every sample, the first included. */
  public Response evaluate(Signal signal) {
    check(signal);
    return response(
        signal,
        Scheduler.evaluate(compiled, OutputRequest.all(signal.data), compiled.options.threads()));
  }

  /**
   * The outputs at chosen times only, which is faster. The times are in order and within the
   * signal's; one that falls between two samples splits that step.
   */
  public Response evaluateAt(Signal signal, double... times) {
    check(signal);
    return response(
        signal,
        Scheduler.evaluate(
            compiled, OutputRequest.at(signal.data, times.clone()), compiled.options.threads()));
  }

  /** The outputs of many signals. Those of equal length run side by side. */
  public List<Response> evaluate(List<Signal> signals) {
    return evaluate(signals, OutputRequest::all);
  }

  /** The outputs of many signals at chosen times. */
  public List<Response> evaluateAt(List<Signal> signals, double... times) {
    double[] chosen = times.clone();
    return evaluate(signals, signal -> OutputRequest.at(signal, chosen));
  }

  private List<Response> evaluate(
      List<Signal> signals, Function<SignalData, OutputRequest> request) {
    List<OutputRequest> requests = new ArrayList<>();
    for (Signal signal : signals) {
      check(signal);
      requests.add(request.apply(signal.data));
    }
    List<ResponseData> results = Scheduler.evaluate(compiled, requests);
    return IntStream.range(0, results.size())
        .mapToObj(i -> response(signals.get(i), results.get(i)))
        .toList();
  }

  private Response response(Signal signal, ResponseData data) {
    return new Response(
        rules.judged(data, signal.data.isSampled() && signal.hold() == Hold.LINEAR));
  }

  /** A new stream, for samples that are still to come. */
  public SampleStream stream(Hold hold) {
    return new SampleStream(compiled, rules, hold);
  }

  /** The derivative of one output's final value by each sample, indexed by input and sample. */
  public double[][] gradient(Signal signal, int output) {
    double[][] weights = new double[outputs()][signal.samples()];
    ResponseData.select(weights, output)[signal.samples() - 1] = 1;
    return gradient(signal, weights);
  }

  /**
   * The derivative of Σ weights[output][sample] · y by each sample of a sampled signal, indexed by
   * input and sample. With a loss's derivatives as the weights, it is that loss's gradient. It is
   * the exact derivative of the steps that {@link #evaluate(Signal)} takes, by the adjoint method.
   */
  public double[][] gradient(Signal signal, double[][] weights) {
    check(signal);
    if (!signal.data.isSampled()) {
      throw new InputException("a gradient is taken by the samples. Sample the formulas first.");
    }
    if (compiled.followsLines(signal.data)) {
      throw new InputException(
          "a gradient is that of the plain steps. Plan without a tolerance, or use the zero hold.");
    }
    boolean fit = weights.length == outputs();
    for (double[] row : weights) {
      fit &= row.length == signal.samples();
      for (double weight : row) {
        fit &= Double.isFinite(weight);
      }
    }
    if (!fit) {
      throw new InputException(
          "the weights do not fit. Give a finite one for each of %s output(s) at each of %s samples."
              .formatted(outputs(), signal.samples()));
    }
    return Gradient.of(adjoint.get(), differentiable.get(), signal.data, weights);
  }

  private void check(Signal signal) {
    compiled.checkInputs(signal.inputs());
    rules.checkStart(signal.data.times()[0]);
  }
}
