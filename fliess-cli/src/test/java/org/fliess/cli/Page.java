package org.fliess.cli;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A Markdown page, split into fenced blocks and the rest.
 *
 * @param prose the page's lines, with those of the blocks left empty
 */
record Page(Path file, List<String> prose, List<Block> blocks) {
  private static final Pattern LINK =
      Pattern.compile("]\\(([^)\\s]+)[^)]*\\)|(?:src|href)=\"([^\"]+)\"|^\\[[^]]+]: (\\S+)");

  /** A fenced block whose opening fence is on {@code line}, counted from 1. */
  record Block(String language, int line, List<String> lines) {}

  static Page read(Path file) throws IOException {
    List<String> prose = new ArrayList<>();
    List<Block> blocks = new ArrayList<>();
    Block open = null;
    for (String line : Files.readAllLines(file)) {
      boolean fence = line.strip().startsWith("```");
      prose.add(fence || open != null ? "" : line);
      if (fence && open == null) {
        open = new Block(line.strip().substring(3).strip(), prose.size(), new ArrayList<>());
      } else if (fence) {
        blocks.add(open);
        open = null;
      } else if (open != null) {
        open.lines().add(line);
      }
    }
    if (open != null) {
      throw new AssertionError(file + ":" + open.line() + ": the block is never closed");
    }
    return new Page(file, prose, blocks);
  }

  List<Block> blocks(String language) {
    return blocks.stream().filter(block -> block.language().equals(language)).toList();
  }

  /** The relative links and images that lead to no file, or to no heading in it. */
  List<String> brokenLinks() throws IOException {
    List<String> broken = new ArrayList<>();
    for (String line : prose) {
      Matcher link = LINK.matcher(line.replaceAll("`[^`]*`", ""));
      while (link.find()) {
        String target = link.group(link.start(1) >= 0 ? 1 : link.start(2) >= 0 ? 2 : 3);
        if (!resolves(URI.create(target))) {
          broken.add(target);
        }
      }
    }
    return broken;
  }

  private boolean resolves(URI link) throws IOException {
    if (link.isAbsolute()) {
      return true;
    }
    Path target = link.getPath().isEmpty() ? file : file.resolveSibling(link.getPath());
    return Files.exists(target)
        && (link.getFragment() == null
            || !target.toString().endsWith(".md")
            || read(target).anchors().contains(link.getFragment()));
  }

  private List<String> anchors() {
    return prose.stream()
        .filter(line -> line.matches("#+ .*"))
        .map(line -> line.replaceFirst("#+ ", "").toLowerCase(Locale.ROOT))
        .map(title -> title.replaceAll("[^\\p{L}\\p{N} _-]", "").replace(' ', '-'))
        .toList();
  }
}
