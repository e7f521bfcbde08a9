package org.fliess.model.internal.syntax;

import java.util.HashSet;
import java.util.Set;
import org.fliess.model.internal.syntax.Declaration.Role;
import org.fliess.model.internal.syntax.Lexer.Kind;
import org.fliess.model.internal.syntax.Lexer.Token;
import org.fliess.model.internal.tape.Span;

/** A first pass over a model, since what a word means depends on whether any line declares it. */
final class DeclaredNames {
  private DeclaredNames() {}

  /** The name of a part is listed with its dot. */
  static Set<String> in(Span.Source source) {
    Set<String> names = new HashSet<>();
    Lexer lexer = new Lexer(source, Lexer.WORDS);
    Role role = null;
    boolean starts = true;
    boolean listed = false;
    boolean ranges = false;
    boolean indexed = false;
    while (lexer.peek().kind() != Kind.END) {
      Token token = lexer.next();
      if (token.kind() == Kind.BREAK) {
        starts = !listed;
      } else if (starts) {
        role = lexer.peek().is("'") ? null : ModelParser.role(token.text());
        if (token.text().equals("part") && lexer.peek().kind() == Kind.NAME) {
          names.add(lexer.peek().text() + ".");
        }
        listed = role != null;
        starts = false;
        ranges = false;
        indexed = false;
      } else {
        ranges |= indexed && token.text().equals("for");
        indexed |= token.is("]");
        if (!ranges && (listed || (role == Role.INPUT && !token.inBrackets()))) {
          String spelt = token.span().text();
          names.add(token.text());
          names.add(spelt.substring(0, spelt.indexOf('.') + 1));
        }
        listed = role != null && token.is(",") && !token.inBrackets();
      }
    }
    return names;
  }
}
