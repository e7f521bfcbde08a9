package org.fliess.cli.internal.chart;

import java.awt.Dimension;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.RenderingHints;
import java.awt.font.FontRenderContext;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.batik.svggen.SVGGeneratorContext;
import org.apache.batik.svggen.SVGGraphics2D;
import org.fliess.io.internal.Escape;
import org.jfree.chart.text.TextUtils;
import org.w3c.dom.Document;
import org.w3c.dom.Element;

/** Turns a chart into PNG or SVG. */
final class Pictures {
  /** Pixels of a PNG for each unit of the drawing, so that it is sharp on dense screens. */
  private static final int PNG_SCALE = 2;

  private Pictures() {}

  /** Fails, in one of many ways, where Java has no fonts. */
  static void measureText() {
    new Font(Font.SANS_SERIF, Font.PLAIN, 12)
        .getStringBounds("0", new FontRenderContext(null, true, true));
  }

  static byte[] png(Chart chart) {
    Dimension size = size(chart);
    BufferedImage image =
        new BufferedImage(
            PNG_SCALE * size.width, PNG_SCALE * size.height, BufferedImage.TYPE_INT_RGB);
    Graphics2D graphics = image.createGraphics();
    graphics.scale(PNG_SCALE, PNG_SCALE);
    draw(chart, graphics);
    graphics.dispose();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      ImageIO.setUseCache(false);
      ImageIO.write(image, "png", bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  static String svg(Chart chart) {
    StringWriter text = new StringWriter();
    try {
      Document document =
          DocumentBuilderFactory.newDefaultInstance().newDocumentBuilder().newDocument();
      SVGGeneratorContext context = SVGGeneratorContext.createDefault(document);
      context.setComment(null);
      context.setPrecision(3);
      SVGGraphics2D graphics = new SVGGraphics2D(context, false);
      Dimension size = size(chart);
      graphics.setSVGCanvasSize(size);
      draw(chart, graphics);
      Element root = graphics.getRoot();
      root.setAttribute("viewBox", "0 0 " + size.width + " " + size.height);
      graphics.stream(root, text, false, false);
    } catch (IOException | ParserConfigurationException e) {
      throw new IllegalStateException("cannot write SVG in memory", e);
    }
    String svg = inAscii(text.toString().substring(text.toString().indexOf("<svg")));
    // Charts in one web page share its ids, so make them differ as the charts do.
    String prefix = "c" + Integer.toHexString(svg.hashCode()) + "-";
    return svg.replaceAll("(<[^<>]*?\\sid=\"|clip-path=\"url\\(#)", "$1" + prefix);
  }

  /** Batik would escape each half of a surrogate pair, and keep characters that XML bars. */
  private static String inAscii(String xml) {
    StringBuilder ascii = new StringBuilder();
    for (int c : xml.codePoints().toArray()) {
      if ((c >= ' ' && c <= '~') || c == '\n' || c == '\r') {
        ascii.append((char) c);
      } else {
        int allowed = Escape.isAllowedInXml(c) ? c : 0xFFFD;
        ascii.append("&#x").append(Integer.toHexString(allowed)).append(';');
      }
    }
    return ascii.toString();
  }

  private static Dimension size(Chart chart) {
    int height = Math.max(460, 130 + 190 * chart.panels.size());
    return new Dimension(chart.neighbour == null ? 800 : 640 + height, height);
  }

  private static void draw(Chart chart, Graphics2D graphics) {
    graphics.setRenderingHint(
        RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
    TextUtils.setUseDrawRotatedStringWorkaround(false); // It would draw text as outlines.
    Rectangle area = new Rectangle(size(chart));
    if (chart.neighbour != null) {
      // Its title and legend take a little more height than its axis takes width.
      int width = area.height - 10;
      area.width -= width;
      ChartLayout.of(chart.neighbour)
          .draw(graphics, new Rectangle(area.width, 0, width, area.height));
    }
    ChartLayout.of(chart).draw(graphics, area);
  }
}
