package dev.winnow.study;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.Keyed;
import dev.winnow.expression.Expression;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How a metric comes from other metrics.
 *
 * @param inputs what each of the expression's names stands for
 */
public record Derivation(Expression expression, List<Input> inputs) implements Serializable, Keyed {
  private static final Pattern NAME =
      Pattern.compile("(`[^`]+`|[\\p{L}_][\\p{L}\\p{N}_.]*)(?:\\[([^\\]`]+)])?");

  /**
   * A metric in the expression.
   *
   * @param part the one part that is picked, as in {@code monthly[2017-04]}
   */
  public record Input(String metric, @Nullable String part) implements Serializable, Keyed {
    @Override
    public String fingerprintKey() {
      return new FingerprintKey(this, "Input").with("metric", metric).with("part", part).text();
    }
  }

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

  @Override
  public String fingerprintKey() {
    return new FingerprintKey(this, "Derivation")
        .with("expression", expression)
        .with("inputs", inputs)
        .text();
  }
}
