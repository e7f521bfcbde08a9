package org.fliess.io.internal.workbook;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipException;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.fliess.InputException;
import org.fliess.io.internal.InputFiles;
import org.fliess.io.internal.ZipArchives;
import org.fliess.io.internal.cell.Cells;
import org.jspecify.annotations.Nullable;

/**
 * The zip that holds a workbook, and its list of sheets. Elements are known by their local names,
 * so the strict form reads like the usual one.
 */
final class WorkbookArchive implements Closeable {
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

  record Sheet(String name, String part, boolean visible) {}

  /** Is shown each element of a part, as it opens. */
  @FunctionalInterface
  interface Visitor {
    void visit(XMLStreamReader element) throws XMLStreamException;
  }

  private record Relation(String type, String part) {}

  final List<Sheet> sheets = new ArrayList<>();
  final List<String> strings = new ArrayList<>();
  boolean countsFrom1904;

  /** Libraries that cannot calculate ask for it on opening, and may save 0 as every result. */
  boolean awaitsCalculation;

  private final ZipFile zip;
  private final String source;
  private final XMLInputFactory factory = new InputFactoryImpl();
  private final Map<String, ZipArchiveEntry> parts = new HashMap<>();
  private Map<String, Relation> relations = Map.of();
  private long held;

  WorkbookArchive(ZipFile zip, String source) {
    this.zip = zip;
    this.source = source;
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
  }

  /**
   * Verifies every part, as damage may otherwise pass for other digits, and reads the small ones.
   */
  void load() throws IOException, XMLStreamException {
    Collections.list(zip.getEntries()).forEach(entry -> parts.put(key(entry.getName()), entry));
    String book = parts.containsKey("_rels/.rels") ? target(relations(""), "officeDocument") : null;
    if (!parts.containsKey("[content_types].xml") || book == null || !book.endsWith(".xml")) {
      throw new InputException(
          source
              + " is a zip archive, but not an .xlsx workbook. Unpack it, or if it is an .ods or"
              + " .xlsb spreadsheet, save it as .xlsx or CSV.");
    }
    for (ZipArchiveEntry entry : parts.values()) {
      ZipArchives.read(zip, entry, new byte[0]);
    }
    relations = relations(book);
    scan(book, this::describe);
    scanRelated(
        "sharedStrings",
        element -> {
          if (element.getLocalName().equals("si")) {
            String text = text(element);
            strings.add(text);
            held += 64L + text.length();
            InputFiles.checkHeld(held, source);
          }
        });
  }

  /** Visits the part of this type, if the workbook has one. */
  void scanRelated(String type, Visitor visitor) throws IOException, XMLStreamException {
    String part = target(relations, type);
    if (part != null && parts.containsKey(part)) {
      scan(part, visitor);
    }
  }

  InputStream open(String part) throws IOException {
    ZipArchiveEntry entry = parts.get(part);
    if (entry == null) {
      throw new ZipException(part + " is missing");
    }
    return zip.getInputStream(entry);
  }

  XMLStreamReader parse(InputStream in) throws XMLStreamException {
    return factory.createXMLStreamReader(in);
  }

  /** The text of the string that starts here, in all its runs and without its phonetic guide. */
  static String text(XMLStreamReader xml) throws XMLStreamException {
    StringBuilder text = new StringBuilder();
    boolean phonetic = false;
    for (int depth = 1; depth > 0; ) {
      int event = xml.next();
      if (event == XMLStreamReader.START_ELEMENT && xml.getLocalName().equals("t")) {
        String run = xml.getElementText();
        text.append(phonetic ? "" : run);
      } else if (event == XMLStreamReader.START_ELEMENT || event == XMLStreamReader.END_ELEMENT) {
        depth += event == XMLStreamReader.START_ELEMENT ? 1 : -1;
        phonetic ^= xml.getLocalName().equals("rPh");
      }
    }
    String plain = text.indexOf("_x") < 0 ? text.toString() : unescaped(text);
    return Cells.trim(plain, 0, plain.length()).replace('\n', ' ');
  }

  /** _xHHHH_ stands for the character with that code, and _x005F_ so for an underscore. */
  private static String unescaped(CharSequence text) {
    return ESCAPE
        .matcher(text)
        .replaceAll(
            code ->
                Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16))))
        .replace("\r", "");
  }

  /** The value of an attribute in any namespace; empty if it is not there. */
  static String attribute(XMLStreamReader element, String name) {
    for (int i = 0; i < element.getAttributeCount(); i++) {
      if (element.getAttributeLocalName(i).equals(name)) {
        return element.getAttributeValue(i);
      }
    }
    return "";
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }

  private void describe(XMLStreamReader element) {
    switch (element.getLocalName()) {
      case "workbookPr" -> countsFrom1904 |= attribute(element, "date1904").matches("1|true");
      case "calcPr" -> awaitsCalculation = attribute(element, "fullCalcOnLoad").matches("1|true");
      case "sheet" -> {
        Relation relation = relations.get(attribute(element, "id"));
        if (relation != null) {
          sheets.add(
              new Sheet(
                  attribute(element, "name"),
                  relation.part,
                  attribute(element, "state").matches("|visible")));
        }
      }
      default -> {}
    }
  }

  private Map<String, Relation> relations(String part) throws IOException, XMLStreamException {
    String folder = part.substring(0, part.lastIndexOf('/') + 1);
    Map<String, Relation> found = new LinkedHashMap<>();
    scan(
        folder + "_rels/" + part.substring(folder.length()) + ".rels",
        element -> {
          String target = attribute(element, "Target");
          found.put(
              attribute(element, "Id"),
              new Relation(
                  attribute(element, "Type"),
                  key(target.startsWith("/") ? target : folder + target)));
        });
    return found;
  }

  private static @Nullable String target(Map<String, Relation> relations, String type) {
    return relations.values().stream()
        .filter(relation -> relation.type.endsWith("/" + type))
        .map(Relation::part)
        .findFirst()
        .orElse(null);
  }

  private void scan(String part, Visitor visitor) throws IOException, XMLStreamException {
    try (InputStream in = open(part)) {
      for (XMLStreamReader xml = parse(in); xml.hasNext(); ) {
        if (xml.next() == XMLStreamReader.START_ELEMENT) {
          visitor.visit(xml);
        }
      }
    }
  }

  /** Names of parts match in any case. */
  private static String key(String name) {
    return name.replace('\\', '/')
        .replaceAll("^/|(?<![^/])\\./|[^/]+/\\.\\./", "")
        .toLowerCase(Locale.ROOT);
  }
}
