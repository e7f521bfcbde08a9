package org.fliess.cli.internal.chart;

import java.awt.AWTError;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.fliess.InputException;
import org.fliess.io.internal.AtomicFile;
import org.jspecify.annotations.Nullable;

/**
 * A line chart: panels stacked over one x axis, with one legend. Curves of the same name look the
 * same in every panel, and an empty name stays out of the legend.
 *
 * <pre>{@code
 * Chart chart = new Chart("Step response", "time t");
 * chart.panel("y").line("series", t, y).reference("exact", t, exact).untrustedFrom(0.75);
 * chart.panel("error").logY().line("", t, error);
 * chart.save(file);
 * }</pre>
 */
public final class Chart {
  /** How a curve is drawn. */
  public enum Style {
    LINE,
    DASHED,
    /** Markers joined by a line. */
    MARKED,
    /** Markers alone. */
    POINTS,
    /** Black dashes over the rest: the truth to compare with, which is always shown whole. */
    REFERENCE
  }

  /** A curve with a shade from 0 to 1 takes its colour from a scale; one with NaN, by its name. */
  record Curve(String name, Style style, Trace trace, double shade) {}

  record Band(String name, Trace lower, Trace upper) {}

  /** One pair of axes. */
  public static final class Panel {
    final String label;
    final List<Curve> curves = new ArrayList<>();
    final List<Band> bands = new ArrayList<>();
    boolean logY;
    boolean degrees;
    double floor = Double.NEGATIVE_INFINITY;
    double untrustedFrom = Double.POSITIVE_INFINITY;

    private Panel(String label) {
      this.label = label;
    }

    public Panel curve(String name, Style style, Trace trace) {
      return shaded(name, style, trace, Double.NaN);
    }

    /** One of a family of curves, at a place from 0 to 1 among them. */
    public Panel shaded(String name, Style style, Trace trace, double shade) {
      curves.add(new Curve(name, style, trace, shade));
      return this;
    }

    public Panel line(String name, double[] x, double[] y) {
      return curve(name, Style.LINE, Trace.of(x, y));
    }

    public Panel dashed(String name, double[] x, double[] y) {
      return curve(name, Style.DASHED, Trace.of(x, y));
    }

    public Panel marked(String name, double[] x, double[] y) {
      return curve(name, Style.MARKED, Trace.of(x, y));
    }

    public Panel points(String name, double[] x, double[] y) {
      return curve(name, Style.POINTS, Trace.of(x, y));
    }

    public Panel reference(String name, double[] x, double[] y) {
      return curve(name, Style.REFERENCE, Trace.of(x, y));
    }

    /** Shades between two curves. Later bands lie over earlier ones. */
    public Panel band(String name, double[] x, double[] lower, double[] upper) {
      bands.add(new Band(name, Trace.of(x, lower), Trace.of(x, upper)));
      return this;
    }

    /** Makes the y axis logarithmic; values that are not positive are left out. */
    public Panel logY() {
      logY = true;
      return this;
    }

    /** Puts the y axis's ticks on multiples of 15, 45 or 90. */
    public Panel degrees() {
      degrees = true;
      return this;
    }

    /** Lets curves run off the scale below this value. */
    public Panel notBelow(double y) {
      floor = y;
      return this;
    }

    /** Marks everything from this x on as not to be trusted, and lets it run off the scale. */
    public Panel untrustedFrom(double x) {
      untrustedFrom = x;
      return this;
    }
  }

  public final String title;
  final String xLabel;
  final List<Panel> panels = new ArrayList<>();
  boolean logX;

  /** If not 0, how far from 0 both axes go. */
  double reach;

  @Nullable Chart neighbour;

  public Chart(String title, String xLabel) {
    this.title = title;
    this.xLabel = xLabel;
  }

  /** Adds a panel below the others. */
  public Panel panel(String yLabel) {
    Panel panel = new Panel(yLabel);
    panels.add(panel);
    return panel;
  }

  public Chart logX() {
    logX = true;
    return this;
  }

  /** Shows a plane, this far to each side of 0. */
  public Chart square(double reach) {
    this.reach = reach;
    return this;
  }

  /** Puts a square chart to the right of this one. */
  public Chart beside(Chart square) {
    neighbour = square;
    return this;
  }

  /** Writes PNG or SVG, by the file's name, whole or not at all. */
  public void save(Path file) {
    checkName(file);
    if (hasExtension(file, ".svg")) {
      AtomicFile.write(file, toSvg());
    } else {
      byte[] png = drawn(() -> Pictures.png(this));
      AtomicFile.write(file, out -> out.write(png));
    }
  }

  /** An {@code svg} element that is a whole file, and can also stand in HTML beside others. */
  public String toSvg() {
    return drawn(() -> Pictures.svg(this));
  }

  public static void checkName(Path file) {
    if (!hasExtension(file, ".png") && !hasExtension(file, ".svg")) {
      throw new InputException("cannot draw " + file + ": a plot's name ends in .png or .svg.");
    }
  }

  private static boolean hasExtension(Path file, String extension) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(extension);
  }

  private static <T> T drawn(Supplier<T> picture) {
    try {
      Pictures.measureText();
    } catch (LinkageError | InternalError | AWTError | RuntimeException e) {
      throw new InputException(
          "cannot draw a plot, because Java finds no fonts or graphics libraries. Install them"
              + " (apt install fontconfig libharfbuzz0b fonts-dejavu-core), or leave out the plot.",
          e);
    }
    return picture.get();
  }
}
