package dev.winnow.study.read;

import dev.winnow.base.Location;
import dev.winnow.expression.Expression;
import dev.winnow.study.Sampling;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads the keys of an observation set that say how to sample the model's output. */
final class SamplingReader {
  static final List<String> KEYS = List.of("average", "select", "max_distance", "model", "from");

  private SamplingReader() {}

  static Sampling read(Setting set, Location study) {
    Setting select = set.get("select");
    Setting distance = set.get("max_distance");
    if (distance.isGiven() && distance.number() <= 0) {
      throw distance.error("is " + distance.text(), "Give a distance above 0, in kilometres.");
    }
    return new Sampling(
        set.get("average").flag(),
        given(select, List.copyOf(select.map().keySet()), Setting::text),
        distance.number(Double.NaN),
        model(set.get("model"), study),
        set.get("from").given().map(Setting::text).orElse(""));
  }

  private static Sampling.Model model(Setting model, Location study) {
    model.allow(
        "lat",
        "lon",
        "pressure",
        "height",
        "depth",
        "units",
        "calendar",
        "grid",
        "first_index",
        "stamp",
        "cell_method",
        "utc_offset",
        "weight");
    model.get("first_index").given().ifPresent(index -> index.oneOf(List.of("0", "1")));
    return new Sampling.Model(
        given(model, List.of("lat", "lon", "first_index"), Setting::text),
        given(
            model,
            List.of("pressure", "height", "depth"),
            entry -> Expression.parse(entry.text(), entry.place())),
        model.get("units").textOrNull(),
        model.get("calendar").textOrNull(),
        model.get("grid").given().map(grid -> study.mentioned(grid.text())).orElse(null),
        new Sampling.Steps(
            word(model.get("stamp"), "instant", "start", "middle", "end"),
            word(model.get("cell_method"), "mean", "sum", "maximum", "minimum"),
            ReadingReader.utcOffset(model)),
        model.get("weight").given().map(w -> Expression.parse(w.text(), w.place())).orElse(null));
  }

  private static @Nullable String word(Setting setting, String... words) {
    return setting.isGiven() ? setting.oneOf(List.of(words)) : null;
  }

  private static <T> Map<String, T> given(
      Setting parent, List<String> keys, Function<Setting, T> reader) {
    Map<String, T> values = new TreeMap<>();
    for (String key : keys) {
      parent.get(key).given().ifPresent(entry -> values.put(key, reader.apply(entry)));
    }
    return values;
  }
}
