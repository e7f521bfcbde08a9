package org.fliess.io;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.fliess.InputException;
import org.fliess.Limit;
import org.fliess.algebra.Series;
import org.fliess.control.WindowedSeries;
import org.fliess.io.internal.AtomicFile;
import org.fliess.io.internal.FileErrors;
import org.fliess.io.internal.InputFiles;
import org.fliess.io.internal.TextDecoder;
import org.fliess.io.internal.json.SeriesReader;
import org.fliess.io.internal.json.SeriesWriter;

/**
 * Saves a windowed model without loss. The file is that of {@link SeriesFile} with one more field,
 * {@code "window"}, which is defined in docs/files.md. {@link SeriesFile#read} refuses it, so it is
 * never mistaken for a series from a starting time.
 */
public final class WindowedSeriesFile {
  private static final double[] NONE = {};
  private static final double[] NO_FADING = {Double.POSITIVE_INFINITY};
  private static final String SHAPE =
      "\"window\" must be as in {\"length\": 20, \"fading\": 5, \"offsets\": [0]}, with finite"
          + " numbers. \"length\" and \"offsets\" must be there.";

  private WindowedSeriesFile() {}

  /**
   * Reads a windowed model.
   *
   * @throws InputException if the file is unreadable or damaged, or holds a series with no window
   */
  public static WindowedSeries read(Path file) {
    Map<String, double[]> window = new HashMap<>();
    Series series = SeriesReader.read(file, Map.of("window", json -> readWindow(json, window)));
    double[] length = window.get("length");
    double[] offsets = window.get("offsets");
    if (length == null || offsets == null) {
      throw new InputException(
          file + ": this series has no window. Read it as a series from its start.");
    }
    try {
      WindowedSeries model =
          WindowedSeries.of(
              series, length[0], window.getOrDefault("fading", NO_FADING)[0], offsets);
      double[] low = window.getOrDefault("low", NONE);
      double[] high = window.getOrDefault("high", NONE);
      return low == NONE && high == NONE ? model : model.withRanges(low, high);
    } catch (InputException e) {
      throw new InputException(file + ": " + e.getMessage(), e);
    }
  }

  /** Whether a file is a JSON object with the field {@code "window"}. The rest is not checked. */
  public static boolean isWindowedSeriesFile(Path file) {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (InputStream in = InputFiles.open(file, Limit.FILE_BYTES, "Save a lower depth.");
        JsonParser json = new JsonFactory().createParser(new TextDecoder(in, null))) {
      boolean object = json.nextToken() == JsonToken.START_OBJECT;
      while (object && json.nextFieldName() != null) {
        if (json.currentName().equals("window")) {
          return true;
        }
        json.nextToken();
        json.skipChildren();
      }
      return false;
    } catch (JsonProcessingException damaged) {
      return false; // Reading it says what is wrong, and where.
    } catch (IOException e) {
      throw FileErrors.reading(file, e);
    }
  }

  /** Saves a windowed model. The file appears whole or not at all. */
  public static void write(WindowedSeries model, Path file) {
    AtomicFile.write(
        file, out -> SeriesWriter.write(model.coefficients(), json -> window(model, json), out));
  }

  /** The text that {@link #write} saves. */
  public static String toJson(WindowedSeries model) {
    return SeriesWriter.toJson(model.coefficients(), json -> window(model, json));
  }

  private static void window(WindowedSeries model, JsonGenerator json) throws IOException {
    json.writeObjectFieldStart("window");
    json.writeNumberField("length", model.window());
    if (Double.isFinite(model.fading())) {
      json.writeNumberField("fading", model.fading());
    }
    writeArray("offsets", model.offsets(), json);
    if (Arrays.stream(model.low()).allMatch(Double::isFinite)) {
      writeArray("low", model.low(), json);
      writeArray("high", model.high(), json);
    }
    json.writeEndObject();
  }

  private static void writeArray(String name, double[] values, JsonGenerator json)
      throws IOException {
    json.writeFieldName(name);
    json.writeArray(values, 0, values.length);
  }

  private static void readWindow(JsonParser json, Map<String, double[]> window) throws IOException {
    require(json.isExpectedStartObjectToken());
    for (String field = json.nextFieldName(); field != null; field = json.nextFieldName()) {
      json.nextToken();
      require(window.put(field, NONE) == null);
      switch (field) {
        case "length", "fading" -> window.put(field, new double[] {number(json)});
        case "offsets", "low", "high" -> window.put(field, numbers(json));
        case "comment" -> json.skipChildren();
        default -> throw SeriesReader.unknown(field);
      }
    }
    require(window.containsKey("length") && window.containsKey("offsets"));
  }

  private static double[] numbers(JsonParser json) throws IOException {
    require(json.isExpectedStartArrayToken());
    DoubleStream.Builder numbers = DoubleStream.builder();
    for (int letters = 2; json.nextToken() != JsonToken.END_ARRAY; letters++) {
      Limit.LETTERS.check(letters, "this model", "Give one offset for each input.");
      numbers.add(number(json));
    }
    return numbers.build().toArray();
  }

  private static double number(JsonParser json) throws IOException {
    require(json.currentToken().isNumeric() && Double.isFinite(json.getDoubleValue()));
    return json.getDoubleValue();
  }

  private static void require(boolean condition) {
    if (!condition) {
      throw new InputException(SHAPE);
    }
  }
}
