package org.fliess.cli.internal.run;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.fliess.InputException;
import org.fliess.cli.internal.console.Findings;
import org.fliess.cli.internal.console.Table;
import org.fliess.cli.internal.console.Terminal;
import org.fliess.cli.internal.option.OutputOptions;
import org.fliess.control.Linearisation;
import org.fliess.control.Stability;
import org.fliess.io.internal.output.MatrixFile;
import org.fliess.io.internal.output.MatrixFile.Matrix;
import org.fliess.model.Model;

/** The part of {@code fliess analyze} on a model's equilibrium and linearisation. */
public final class LinearFindings {
  /** The matrices of a larger model are left out of the text, though not of a table. */
  private static final int MOST_ROWS = 24;

  private static final String NUMERIC = "numeric";

  private LinearFindings() {}

  /** Adds the section, and tells whether the model has a linearisation. */
  public static boolean add(
      Findings findings, Model model, double[] inputs, boolean atStart, boolean text) {
    findings.section("Linearisation");
    Linearisation linear = null;
    if (!atStart) {
      try {
        linear = Linearisation.atEquilibrium(model, inputs);
      } catch (InputException none) {
        findings.add("equilibrium", "", "unknown", String.valueOf(none.getMessage()));
      }
    }
    try {
      String point = linear == null ? "start" : "equilibrium";
      linear = linear == null ? Linearisation.of(model, inputs) : linear;
      findings.add(
          "about",
          point,
          "chosen",
          (point.equals("start")
              ? "the initial state, which is "
                  + (linear.isEquilibrium() ? "an" : "no")
                  + " equilibrium"
              : "found from the initial state, under constant inputs"));
      values(findings, "input", model.inputNames(), linear.input());
      values(findings, "state", model.stateNames(), linear.state());
      values(findings, "output", model.outputNames(), linear.output());
      if (!text || model.stateNames().size() <= MOST_ROWS) {
        matrix(findings, "A", linear.a(), text);
        matrix(findings, "B", linear.b(), text);
        matrix(findings, "C", linear.c(), text);
        matrix(findings, "D", linear.d(), text);
      } else {
        findings.remark("For the matrices A, B, C and D use --format csv or json.");
      }
      roots(findings, "pole", linear.poles(), false, text);
      roots(findings, "zero", linear.zeros(), false, text);
      linear.warnings().forEach(warning -> findings.add("caution", "", "", warning));
      return true;
    } catch (InputException none) {
      findings.add("linearisation", "", "unknown", String.valueOf(none.getMessage()));
      return false;
    }
  }

  /** The section for a sampled or delayed model, which has no matrices. */
  public static void addStability(Findings findings, Model model, double[] inputs, boolean text) {
    Stability loop = Stability.of(model, inputs);
    boolean sampled = loop.period().isPresent();
    findings.section("Stability");
    findings.add(
        "about", "equilibrium", "chosen", "found from the initial state, under constant inputs");
    values(findings, "input", model.inputNames(), loop.input());
    values(findings, "state", model.stateNames(), loop.state());
    values(findings, "output", model.outputNames(), loop.output());
    findings.add(
        "stable",
        loop.isStable() ? 1 : 0,
        NUMERIC,
        loop.isStable()
            ? "stable: small deviations die out"
            : "not stable: some small deviations do not die out");
    loop.period()
        .ifPresent(
            period -> findings.add("period", period, NUMERIC, "the poles are in z, for this time"));
    roots(findings, "pole", loop.poles(), sampled, text);
    loop.warnings().forEach(warning -> findings.add("caution", "", "", warning));
  }

  /** Writes the matrices and the operating point to a .mat or an .npz file. */
  public static void save(Terminal terminal, OutputOptions output, Linearisation linear)
      throws IOException {
    int states = linear.state().length;
    int inputs = linear.input().length;
    List<Matrix> matrices =
        List.of(
            new Matrix("A", linear.a(), states),
            new Matrix("B", linear.b(), inputs),
            new Matrix("C", linear.c(), states),
            new Matrix("D", linear.d(), inputs),
            Matrix.column("x0", linear.state()),
            Matrix.column("u0", linear.input()),
            Matrix.column("y0", linear.output()));
    linear.warnings().forEach(terminal::warn);
    output.write(
        terminal,
        output.ending().equals("mat")
            ? out -> MatrixFile.mat(out, matrices)
            : out -> MatrixFile.npz(out, matrices));
  }

  private static void values(Findings findings, String kind, List<String> names, double[] values) {
    for (int i = 0; i < values.length; i++) {
      findings.add(kind + " " + names.get(i), values[i], NUMERIC, "");
    }
  }

  /** For people, rows of numbers; in a table, one line for each entry. */
  private static void matrix(Findings findings, String name, double[][] rows, boolean text) {
    for (int i = 0; i < rows.length; i++) {
      StringBuilder line = new StringBuilder(i == 0 ? name : " ");
      for (int j = 0; j < rows[i].length; j++) {
        line.append(String.format(Locale.ROOT, " %12s", Table.rounded(rows[i][j])));
        if (!text) {
          findings.add("%s(%s;%s)".formatted(name, i + 1, j + 1), rows[i][j], NUMERIC, "");
        }
      }
      if (rows[i].length > 0) {
        findings.line(line.toString());
      }
    }
  }

  private static void roots(
      Findings findings,
      String kind,
      List<Linearisation.Root> roots,
      boolean sampled,
      boolean text) {
    findings.add(kind + "s", roots.size(), NUMERIC, "");
    for (int i = 0; i < roots.size(); i++) {
      Linearisation.Root root = roots.get(i);
      String name = kind + " " + (i + 1);
      if (text) {
        findings.line(
            String.format(Locale.ROOT, "  %-25s  %s", root, meaning(root, sampled))
                .stripTrailing());
      } else {
        findings.add(name + " real", root.real(), NUMERIC, meaning(root, sampled));
        findings.add(name + " imaginary", root.imaginary(), NUMERIC, "");
      }
    }
  }

  private static String meaning(Linearisation.Root root, boolean sampled) {
    if (sampled) {
      return Math.hypot(root.real(), root.imaginary()) > 1 + 1e-11 ? "outside the unit circle" : "";
    }
    return root.real() > 1e-12 * Math.abs(root.imaginary()) ? "in the right half-plane" : "";
  }
}
