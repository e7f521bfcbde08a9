package org.fliess.cli.internal.chart;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.RenderingHints;
import java.awt.Shape;
import java.awt.Stroke;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.math.BigDecimal;
import java.text.FieldPosition;
import java.text.NumberFormat;
import java.text.ParsePosition;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.fliess.internal.Decimals;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.LegendItem;
import org.jfree.chart.LegendItemCollection;
import org.jfree.chart.annotations.XYPolygonAnnotation;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.axis.NumberTickUnitSource;
import org.jfree.chart.plot.CombinedDomainXYPlot;
import org.jfree.chart.plot.IntervalMarker;
import org.jfree.chart.plot.SeriesRenderingOrder;
import org.jfree.chart.plot.ValueMarker;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.ui.Layer;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.chart.util.ShapeUtils;
import org.jfree.data.xy.DefaultXYDataset;

/** Lays a {@link Chart} out with JFreeChart. */
final class ChartLayout {
  /** Okabe and Ito's colours, which stay distinct under colour blindness, without the yellow. */
  private static final int[] COLOURS = {0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9};

  /** Dashes for each further round of the colours. */
  private static final float[][] DASHES = {{7, 4}, {2, 3}, {9, 3, 2, 3}};

  private static final Color INK = new Color(0x222222);
  private static final Color GRID = new Color(0xE4E4E4);
  private static final Color UNTRUSTED = new Color(120, 120, 120, 48);
  private static final Font TEXT = new Font(Font.SANS_SERIF, Font.PLAIN, 13);
  private static final Shape SWATCH = new Rectangle2D.Double(-8, -5, 16, 10);
  private static final int LEGEND_ENTRIES = 24;
  private static final int LONGEST_LABEL = 110;

  private final Map<String, LegendItem> legend = new LinkedHashMap<>();
  private final Map<String, Integer> looks = new HashMap<>();
  private final ChartScale horizontal;

  private ChartLayout(ChartScale horizontal) {
    this.horizontal = horizontal;
  }

  static JFreeChart of(Chart chart) {
    ChartLayout layout = new ChartLayout(ChartScale.horizontal(chart));
    CombinedDomainXYPlot stack = new CombinedDomainXYPlot(axis(chart.xLabel, layout.horizontal));
    stack.setGap(14);
    chart.panels.forEach(panel -> stack.add(layout.plot(panel, chart.reach > 0)));
    LegendItemCollection items = new LegendItemCollection();
    layout.legend.values().stream().limit(LEGEND_ENTRIES).forEach(items::add);
    if (layout.legend.size() > LEGEND_ENTRIES) {
      String rest = "and " + (layout.legend.size() - LEGEND_ENTRIES) + " more";
      items.add(new LegendItem(rest, Color.WHITE));
    }
    stack.setFixedLegendItems(items);

    JFreeChart result =
        new JFreeChart(printable(chart.title), TEXT.deriveFont(Font.BOLD, 15f), stack, true);
    result.setBackgroundPaint(Color.WHITE);
    result.setPadding(new RectangleInsets(8, 4, 6, 18));
    result.setTextAntiAlias(true);
    result
        .getRenderingHints()
        .put(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
    result.getTitle().setPaint(INK);
    result.getTitle().setPadding(0, 0, 6, 0);
    result.getLegend().setItemFont(TEXT);
    result.getLegend().setItemPaint(INK);
    result.getLegend().setItemLabelPadding(new RectangleInsets(2, 4, 2, 16));
    return result;
  }

  private XYPlot plot(Chart.Panel panel, boolean square) {
    ChartScale vertical = square ? horizontal : ChartScale.vertical(panel);
    DefaultXYDataset data = new DefaultXYDataset();
    XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer();
    renderer.setDrawSeriesLineAsPath(true); // Or dashes start afresh at each point.
    for (Chart.Band band : panel.bands) {
      Color colour = colour(look(band.name()));
      Color fill = new Color(colour.getRed(), colour.getGreen(), colour.getBlue(), 70);
      renderer.addAnnotation(
          new XYPolygonAnnotation(outline(band, vertical), new BasicStroke(0.8f), colour, fill),
          Layer.BACKGROUND);
      swatch(band.name(), fill);
    }
    for (Chart.Curve curve : panel.curves) {
      Trace trace = curve.trace();
      double[][] points = new double[2][trace.size()];
      for (int i = 0; i < trace.size(); i++) {
        points[0][i] = horizontal.place(trace.x(i));
        points[1][i] = vertical.place(trace.y(i));
      }
      style(renderer, data.getSeriesCount(), curve);
      data.addSeries(data.getSeriesCount(), points);
    }

    NumberAxis axis = axis(panel.label, vertical);
    double span = vertical.high() - vertical.low();
    if (panel.degrees && span > 40 && span < 3000) {
      axis.setTickUnit(
          new NumberTickUnit(span < 110 ? 15 : span < 320 ? 45 : 90 * Math.ceil(span / 650)));
    }
    XYPlot plot = new XYPlot(data, null, axis, renderer);
    plot.setSeriesRenderingOrder(SeriesRenderingOrder.FORWARD);
    plot.setBackgroundPaint(Color.WHITE);
    plot.setOutlinePaint(Color.GRAY);
    plot.setDomainGridlinePaint(GRID);
    plot.setRangeGridlinePaint(GRID);
    plot.setDomainGridlineStroke(new BasicStroke(0.7f));
    plot.setRangeGridlineStroke(new BasicStroke(0.7f));
    addMinorLines(plot);
    double untrusted = horizontal.place(panel.untrustedFrom);
    if (untrusted <= horizontal.high()) {
      IntervalMarker region = new IntervalMarker(untrusted, horizontal.high(), UNTRUSTED);
      region.setAlpha(1);
      plot.addDomainMarker(region, Layer.BACKGROUND);
      swatch("not to be trusted", UNTRUSTED);
    }
    return plot;
  }

  /** At 2 to 9 times each power of ten, on a logarithmic axis that has room for them. */
  private void addMinorLines(XYPlot plot) {
    boolean wanted = horizontal.log() && horizontal.high() - horizontal.low() < 8;
    for (int power = (int) Math.floor(horizontal.low());
        wanted && power < horizontal.high();
        power++) {
      for (int times = 2; times < 10; times++) {
        plot.addDomainMarker(
            new ValueMarker(power + Math.log10(times), GRID, new BasicStroke(0.5f)),
            Layer.BACKGROUND);
      }
    }
  }

  private void style(XYLineAndShapeRenderer renderer, int series, Chart.Curve curve) {
    Chart.Style style = curve.style();
    boolean reference = style == Chart.Style.REFERENCE;
    boolean shaded = !Double.isNaN(curve.shade());
    int look = reference || shaded ? 0 : look(curve.name());
    Color colour = reference ? INK : shaded ? shade(curve.shade()) : colour(look);
    int dashes = look / COLOURS.length + (reference || style == Chart.Style.DASHED ? 1 : 0);
    Stroke stroke =
        new BasicStroke(
            reference || shaded ? 1.4f : 2,
            BasicStroke.CAP_BUTT,
            BasicStroke.JOIN_ROUND,
            1,
            dashes == 0 ? null : DASHES[(dashes - 1) % DASHES.length],
            0);
    boolean line = style != Chart.Style.POINTS;
    boolean markers = !line || style == Chart.Style.MARKED || curve.trace().size() == 1;
    Shape marker = marker(look);
    renderer.setSeriesPaint(series, colour);
    renderer.setSeriesStroke(series, stroke);
    renderer.setSeriesLinesVisible(series, line);
    renderer.setSeriesShapesVisible(series, markers);
    renderer.setSeriesShape(series, marker);
    if (!curve.name().isEmpty()) {
      LegendItem item = new LegendItem(printable(curve.name()), colour);
      item.setShape(marker);
      item.setShapeVisible(markers);
      item.setLine(new Line2D.Double(-12, 0, 12, 0));
      item.setLineVisible(line);
      item.setLinePaint(colour);
      item.setLineStroke(stroke);
      legend.putIfAbsent(curve.name(), item);
    }
  }

  private void swatch(String name, Color fill) {
    if (!name.isEmpty()) {
      legend.putIfAbsent(name, new LegendItem(printable(name), null, null, null, SWATCH, fill));
    }
  }

  /** The number of a name's colour, dashes and marker. */
  private int look(String name) {
    looks.putIfAbsent(name, looks.size());
    return looks.getOrDefault(name, 0);
  }

  private static Color colour(int look) {
    return new Color(COLOURS[look % COLOURS.length]);
  }

  /** From dark violet through teal to light green, so that lightness alone tells the order. */
  private static Color shade(double place) {
    float share = (float) place;
    return Color.getHSBColor(0.76f - 0.56f * share, 0.85f, 0.35f + 0.5f * share);
  }

  private static Shape marker(int look) {
    return switch (look % 4) {
      case 0 -> new Ellipse2D.Double(-3, -3, 6, 6);
      case 1 -> new Rectangle2D.Double(-2.7, -2.7, 5.4, 5.4);
      case 2 -> ShapeUtils.createUpTriangle(3.3f);
      default -> ShapeUtils.createDiamond(3.7f);
    };
  }

  /** Along the lower edge and back along the upper one, as x, y, x, y, …. */
  private double[] outline(Chart.Band band, ChartScale vertical) {
    List<Double> corners = new ArrayList<>();
    int lower = band.lower().size();
    int all = lower + band.upper().size();
    for (int i = 0; i < all; i++) {
      Trace edge = i < lower ? band.lower() : band.upper();
      int point = i < lower ? i : all - 1 - i;
      double x = horizontal.place(edge.x(point));
      double y = vertical.place(edge.y(point));
      if (!Double.isNaN(x + y)) {
        corners.add(x);
        corners.add(y);
      }
    }
    return corners.stream().mapToDouble(Double::doubleValue).toArray();
  }

  private static NumberAxis axis(String label, ChartScale scale) {
    NumberAxis axis = new NumberAxis(printable(label));
    axis.setRange(scale.low(), scale.high());
    axis.setStandardTickUnits(new NumberTickUnitSource(scale.whole()));
    axis.setNumberFormatOverride(new TickFormat(scale));
    axis.setLabelFont(TEXT);
    axis.setLabelPaint(INK);
    axis.setTickLabelFont(TEXT.deriveFont(12f));
    axis.setTickLabelPaint(INK);
    axis.setTickLabelInsets(new RectangleInsets(5, 8, 5, 8));
    axis.setAxisLineVisible(false);
    return axis;
  }

  /** Without the characters that XML cannot hold, and short enough to fit. */
  private static String printable(String text) {
    String shown = text.length() > LONGEST_LABEL ? text.substring(0, LONGEST_LABEL) + "…" : text;
    return shown.replaceAll("[\\p{Cc}\\p{Cs}\\x{FFFE}\\x{FFFF}]", " ");
  }

  /** Tick labels with the digits that tell them apart, in any locale. */
  private static final class TickFormat extends NumberFormat {
    private static final long serialVersionUID = 1L;
    private final boolean log;
    private final double span;
    private final double size;

    TickFormat(ChartScale scale) {
      log = scale.log();
      span = scale.high() - scale.low();
      size = Math.max(Math.abs(scale.low()), Math.abs(scale.high()));
    }

    @Override
    public Number parse(String text, ParsePosition position) {
      throw new UnsupportedOperationException("ticks are only written");
    }

    @Override
    public StringBuffer format(long value, StringBuffer text, FieldPosition unused) {
      return format((double) value, text, unused);
    }

    @Override
    public StringBuffer format(double value, StringBuffer text, FieldPosition unused) {
      if (log) {
        int power = (int) Math.rint(value);
        return text.append(
            Math.abs(power) <= 3
                ? BigDecimal.ONE.scaleByPowerOfTen(power).toPlainString()
                : "1e" + power);
      }
      if (Math.abs(value) < 1e-6 * span || !Double.isFinite(value)) {
        return text.append('0');
      }
      int digits = 4 + (int) Math.max(0, Math.log10(size / span));
      boolean plain = size >= 1e-3 && span < 1e6 && size < 1e12;
      return text.append(
          new Decimals(digits, plain ? -99 : 99, plain ? 99 : 0, "e%d").format(value));
    }
  }
}
