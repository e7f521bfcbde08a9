package org.fliess.evaluation.internal.plan;

import java.util.ArrayList;
import java.util.List;
import org.fliess.evaluation.internal.chen.BatchRun;
import org.fliess.evaluation.internal.chen.CompiledExpansion;
import org.fliess.evaluation.internal.run.OutputRequest;
import org.fliess.evaluation.internal.run.OutputSink;
import org.fliess.evaluation.internal.run.Run;
import org.fliess.evaluation.internal.value.ResponseData;
import org.fliess.evaluation.internal.value.SignalData;
import org.fliess.internal.Workers;
import org.fliess.simulation.internal.run.Leg;

/**
 * Shares evaluations among lanes and threads. What is computed, and in which lanes, never depends
 * on the number of threads, so neither does any bit of a result.
 */
public final class Scheduler {
  /** Below this many integrals times samples, handing work to a thread costs more than it saves. */
  private static final double WORTH_A_THREAD = 1e6;

  /** The share of a run's time that goes into the integrals rather than into the outputs. */
  private static final double INTEGRATION_SHARE = 0.5;

  private Scheduler() {}

  public static ResponseData evaluate(CompiledMethod compiled, OutputRequest request, int threads) {
    SignalData signal = request.signal();
    if (compiled.options.tolerance() > 0 && !signal.isSampled()) {
      return AdaptiveRun.evaluate(compiled, request);
    }
    boolean large = (double) compiled.integrals * request.lastSample() > WORTH_A_THREAD;
    if (large && threads > 1 && request.wanted() == null && isPlain(compiled)) {
      return inStretches(compiled, request, Math.min(threads, 3));
    }
    Trajectory.Leg leg = new Trajectory(compiled, signal).new Leg(request).begin();
    leg.take(threads, true);
    return leg.response();
  }

  public static List<ResponseData> evaluate(CompiledMethod compiled, List<OutputRequest> requests) {
    int lanes = compiled.kernel.lanes();
    List<Integer> starts = new ArrayList<>();
    double work = 0;
    for (int i = 0, start = 0; i < requests.size(); i++) {
      OutputRequest request = requests.get(i);
      OutputRequest leader = requests.get(start);
      boolean joins = i - start < lanes && isPlain(compiled) && leader.matches(request);
      if (i == 0 || !joins) {
        start = i;
        starts.add(i);
      }
      work += (double) compiled.integrals * request.lastSample();
    }
    starts.add(requests.size());
    ResponseData[] responses = new ResponseData[requests.size()];
    CompiledExpansion programs = compiled.chen;
    Workers.run(
        work > WORTH_A_THREAD ? compiled.options.threads() : 1,
        starts.size() - 1,
        () -> {
          BatchRun batch = programs == null || !isPlain(compiled) ? null : new BatchRun(programs);
          return group -> {
            int first = starts.get(group);
            List<OutputRequest> members = requests.subList(first, starts.get(group + 1));
            if (batch != null && 2 * members.size() > Math.max(lanes, 2)) {
              sideBySide(compiled, batch, members, responses, first);
            } else {
              for (int i = 0; i < members.size(); i++) {
                responses[first + i] = evaluate(compiled, members.get(i), 1);
              }
            }
          };
        });
    return List.of(responses);
  }

  /** Whether runs need only Chen's identity, with no tolerance and no estimates. */
  private static boolean isPlain(CompiledMethod compiled) {
    return compiled.chen != null
        && compiled.options.tolerance() == 0
        && !compiled.channels.estimated();
  }

  private static void sideBySide(
      CompiledMethod compiled,
      BatchRun batch,
      List<OutputRequest> members,
      ResponseData[] responses,
      int first) {
    List<SignalData> signals = new ArrayList<>();
    List<OutputSink> recorders = new ArrayList<>();
    for (OutputRequest request : members) {
      double[][] values = request.allocate(compiled.channels.outputs());
      responses[first + signals.size()] =
          new ResponseData(request.times(), values, compiled.outputNames);
      signals.add(request.signal());
      recorders.add(
          new OutputSink(
              compiled.channels, null, request.signal().times(), request.wanted(), values));
    }
    int last = members.get(0).lastSample();
    batch.run(signals, last, recorders);
    compiled.options.progress().accept((long) last * members.size());
  }

  /**
   * Gives each thread the outputs of one stretch of a long signal. It reaches that stretch by
   * integrating without outputs, so later stretches are shorter, and all end together.
   */
  private static ResponseData inStretches(
      CompiledMethod compiled, OutputRequest request, int threads) {
    SignalData signal = request.signal();
    double[][] values = request.allocate(compiled.channels.outputs());
    int steps = request.lastSample();
    int block = compiled.kernel.block();
    int[] ends = new int[threads + 1];
    for (int i = 1; i < threads; i++) {
      double share =
          (1 - Math.pow(INTEGRATION_SHARE, i)) / (1 - Math.pow(INTEGRATION_SHARE, threads));
      ends[i] = block * (int) (share * steps / block);
    }
    ends[threads] = steps;
    Workers.run(
        threads,
        threads,
        () ->
            task -> {
              OutputSink recorder =
                  new OutputSink(compiled.channels, null, signal.times(), null, values);
              recorder.slots(task == 0 ? 0 : ends[task] + 1, ends[task + 1] + 1);
              Run run = compiled.start(signal, 1);
              if (task == 0) {
                run.record(recorder);
              }
              for (int first = 0; first < ends[task + 1]; first += Trajectory.STRETCH) {
                int last = Math.min(ends[task + 1], first + Trajectory.STRETCH);
                run.advance(signal, first, last, recorder);
                compiled.options.progress().accept(Math.max(0, last - Math.max(first, ends[task])));
              }
            });
    return new ResponseData(request.times(), values, compiled.outputNames);
  }
}
