package dev.winnow.study.read;

import dev.winnow.base.Location;
import dev.winnow.base.Text;
import dev.winnow.expression.Expression;
import dev.winnow.study.ObservationSet;
import dev.winnow.study.TableFormat;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Reads an entry of {@code observations}, and the settings for text tables. */
final class ObservationReader {
  private static final List<String> KEYS =
      List.of("path", "value", "variable", "method", "time", "units", "valid", "columns");

  private ObservationReader() {}

  static ObservationSet read(String name, Setting set, Location file, TableFormat tables) {
    set.allow(
        Stream.of(KEYS, ReadingReader.KEYS, SamplingReader.KEYS)
            .flatMap(List::stream)
            .toArray(String[]::new));
    Location path = file.mentioned(set.require("path", "observations.csv").text());
    return read(name, set, file, tables, path, false);
  }

  static ObservationSet read(
      String name,
      Setting set,
      Location file,
      TableFormat tables,
      Location path,
      boolean modelOnly) {
    String value = set.get("value").given().map(Setting::text).orElse("value");
    Setting valid = set.get("valid").allow("min", "max");
    double min = valid.get("min").number(Double.NEGATIVE_INFINITY);
    double max = valid.get("max").number(Double.POSITIVE_INFINITY);
    if (min > max) {
      throw valid.error("has its min above its max", "Swap them.");
    }
    Map<String, String> columns = new TreeMap<>();
    set.get("columns")
        .allow(ReadingReader.ROLES.toArray(String[]::new))
        .map()
        .forEach((role, column) -> columns.put(role, column.text()));
    Setting time = set.get("time");
    return new ObservationSet(
        name,
        path,
        value,
        set.get("variable")
            .given()
            .map(variable -> Expression.parse(variable.text(), variable.place()))
            .orElse(Expression.ofName(value)),
        set.get("method").choice(ObservationSet.Method.LINEAR),
        time.isGiven() && time.oneOf(List.of("bounds", "linear")).equals("linear"),
        set.get("units").textOrNull(),
        min,
        max,
        columns,
        ReadingReader.read(set, file, tables),
        SamplingReader.read(set, file),
        modelOnly,
        null);
  }

  static TableFormat format(Setting setting, TableFormat otherwise) {
    setting.allow("encoding", "decimal", "dates", "missing", "hash_rows");
    Setting missing = setting.get("missing");
    return new TableFormat(
        setting.get("encoding").isGiven()
            ? encoding(setting.get("encoding"))
            : otherwise.encoding(),
        setting.get("decimal").choice(otherwise.decimal()),
        setting.get("dates").choice(otherwise.dates()),
        missing.isGiven()
            ? missing.list().stream().map(Setting::text).toList()
            : otherwise.missing(),
        setting.get("hash_rows").choice(otherwise.hashRows()));
  }

  private static String encoding(Setting setting) {
    try {
      return Charset.forName(setting.text()).name();
    } catch (IllegalArgumentException e) {
      throw setting.error(
          "is " + Text.quoted(setting.text()), "Name a character set, such as windows-1252.");
    }
  }
}
