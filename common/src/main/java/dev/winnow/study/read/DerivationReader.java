package dev.winnow.study.read;

import dev.winnow.expression.Expression;
import dev.winnow.study.Derivation;
import dev.winnow.study.Derivation.Input;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a {@link Derivation}, such as {@code monthly[2017-04] - annual}. */
final class DerivationReader {
  private static final Pattern NAME =
      Pattern.compile("(`[^`]+`|[\\p{L}_][\\p{L}\\p{N}_.]*)(?:\\[([^\\]`]+)])?");

  private DerivationReader() {}

  static Derivation read(Setting derive) {
    Map<String, Input> picked = new HashMap<>();
    String text =
        NAME.matcher(derive.text())
            .replaceAll(
                name -> {
                  if (name.group(2) == null) {
                    return Matcher.quoteReplacement(name.group());
                  }
                  String whole = name.group().replace("`", "");
                  picked.put(
                      whole, new Input(name.group(1).replace("`", ""), name.group(2).strip()));
                  return Matcher.quoteReplacement("`" + whole + "`");
                });
    Expression expression = Expression.parse(text, derive.place());
    if (expression.names().isEmpty()) {
      throw derive.error("names no metric", "Write an expression such as april - february.");
    }
    return new Derivation(
        expression,
        expression.names().stream()
            .map(name -> picked.getOrDefault(name, new Input(name, null)))
            .toList());
  }
}
