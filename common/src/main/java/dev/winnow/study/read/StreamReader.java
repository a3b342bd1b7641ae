package dev.winnow.study.read;

import dev.winnow.study.ModelOutput;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;

/** Reads an {@code output}: one pattern of files, or a pattern for each named stream. */
final class StreamReader {
  private StreamReader() {}

  /** Returns each stream's pattern by its name, which is empty for a lone pattern. */
  static <T> Map<String, T> read(Setting output, Function<Setting, T> pattern) {
    if (output.entries() == null) {
      return output.isGiven() ? Map.of("", pattern.apply(output)) : Map.of();
    }
    // YAML takes an unquoted {member} for a map with one empty key.
    if (output.map().isEmpty() || output.map().values().stream().anyMatch(one -> !one.isGiven())) {
      throw output.error(
          "is not a pattern of files",
          "Put a pattern that starts with a brace in quotes. For several streams, write {pd:"
              + " PATTERN, pi: PATTERN}.");
    }
    Map<String, T> streams = new LinkedHashMap<>();
    output
        .map()
        .forEach(
            (name, one) -> {
              if (!name.matches(ModelOutput.STREAM_NAME)) {
                throw one.error(
                    "cannot be named in an expression",
                    "Name the stream with a letter and then letters, digits or _, such as pd or"
                        + " h0.");
              }
              streams.put(name, pattern.apply(one));
            });
    return streams;
  }
}
