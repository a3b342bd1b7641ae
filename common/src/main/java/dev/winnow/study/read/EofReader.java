package dev.winnow.study.read;

import dev.winnow.study.Eof;
import dev.winnow.study.ErrorBudget;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the settings under {@code reduce.eof}. */
final class EofReader {
  private static final int MAX_MODES = 10_000;

  private EofReader() {}

  static Eof read(Setting eof, List<String> furtherSets) {
    eof.allow("modes", "variance", "standardise", "balance", "rotate");
    Setting variance = eof.get("variance");
    if (!variance.isGiven() && !eof.get("modes").isGiven()) {
      throw eof.error("has no modes or variance", "Add one, for example modes: 3 or variance: 95%");
    }
    Setting balance = eof.get("balance");
    return new Eof(
        (int) eof.get("modes").whole(1, MAX_MODES, MAX_MODES),
        variance.isGiven() ? share(variance) : null,
        eof.get("standardise").flag(),
        !balance.isGiven() || balance.flag(),
        rotation(eof.get("rotate")),
        List.copyOf(furtherSets),
        ErrorBudget.NONE);
  }

  private static Eof.@Nullable Rotation rotation(Setting rotate) {
    if (rotate.entries() == null) {
      return rotate.flag() ? new Eof.Rotation(null) : null;
    }
    return new Eof.Rotation(share(rotate.allow("variance").require("variance", "30%")));
  }

  private static double share(Setting setting) {
    String text = setting.text();
    double share =
        text.endsWith("%")
            ? setting.decimal(text.replaceFirst("\\s*%$", "")).movePointLeft(2).doubleValue()
            : setting.number();
    if (share <= 0 || share > 1) {
      throw setting.error("is " + text, "Give a share above 0 and at most 1, such as 0.95 or 95%.");
    }
    return share;
  }
}
