package org.fliess.cli.internal.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.fliess.evaluation.Response;

/**
 * A stretch of one run.
 *
 * @param swept the values that a sweep gave the run
 * @param solved the solution of the state equations for each output, or for none
 * @param measured the recorded values of each output, or of none
 * @param shallower the response at each lesser depth that was asked for
 */
@SuppressWarnings("ArrayRecordComponent") // Handed on and never compared.
record ResultRows(
    Map<String, Double> swept,
    Response response,
    double[][] solved,
    double[][] measured,
    List<Response> shallower) {
  /** The values under {@link Subject#columns}. */
  double[][] columns(Subject subject) {
    List<double[]> columns = new ArrayList<>();
    for (double value : swept.values()) {
      double[] column = new double[response.samples()];
      Arrays.fill(column, value);
      columns.add(column);
    }
    columns.add(response.times());
    for (int i = 0; i < subject.outputNames().size(); i++) {
      for (Response lesser : shallower) {
        columns.add(lesser.output(i));
      }
      columns.add(response.output(i));
    }
    subject.stateNames().forEach(name -> columns.add(state(name)));
    columns.addAll(List.of(solved));
    columns.addAll(List.of(measured));
    return columns.toArray(new double[0][]);
  }

  double[] state(String name) {
    return response.output(response.outputNames().lastIndexOf(name));
  }
}
