package org.fliess.model.internal.syntax;

import java.util.Iterator;
import java.util.List;

/**
 * Names with indices and parts, such as {@code cell[2].T[3,4]}. Until its indices have values, a
 * name is a pattern with their places left empty: {@code cell[].T[,]}.
 */
public final class Names {
  private Names() {}

  /** The spelling under which a model knows a name that a user has typed. */
  public static String typed(String name) {
    return Lexer.normalized(name.strip()).replaceAll("\\s*([\\[\\],])\\s*", "$1");
  }

  /** The name without any index. */
  public static String stem(String name) {
    return name.indexOf('[') < 0 ? name : name.replaceAll("\\[[^]]*]", "");
  }

  /** The list of which this is an entry; the name itself if it is none. */
  public static String list(String name) {
    return name.endsWith("]") ? name.substring(0, name.lastIndexOf('[')) : name;
  }

  /** The part to which a name belongs; empty for the model's own. */
  static String part(String name) {
    return name.substring(0, Math.max(0, name.lastIndexOf('.')));
  }

  static String filled(String pattern, List<String> indices) {
    if (indices.isEmpty()) {
      return pattern;
    }
    StringBuilder name = new StringBuilder();
    Iterator<String> next = indices.iterator();
    for (int i = 0; i < pattern.length(); i++) {
      name.append(pattern.charAt(i));
      if ("[,".indexOf(pattern.charAt(i)) >= 0 && ",]".indexOf(pattern.charAt(i + 1)) >= 0) {
        name.append(next.next());
      }
    }
    return name.toString();
  }
}
