package dev.winnow.study.read;

import dev.winnow.base.Text;
import dev.winnow.space.EmulatorInputs;
import dev.winnow.study.EmulatorChoices;
import dev.winnow.study.EmulatorSpec;
import dev.winnow.study.EmulatorSpec.Kind;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the study's {@code emulator}, and each metric's on top of it. */
final class EmulatorReader {
  private static final List<String> KEYS =
      List.of("kind", "transform", "active", "select", "noise", "realisations", "validation");
  private static final String REPLICATES = "replicates";
  private static final int MAX_FOLDS = 1000;

  private EmulatorReader() {}

  /** Takes the name of the parameter behind each of the emulators' inputs. */
  static EmulatorChoices read(Setting root, List<String> parameters) {
    Setting usual = asMap(root.get("emulator"));
    Map<String, EmulatorSpec> byMetric = new TreeMap<>();
    root.get("metrics")
        .map()
        .forEach(
            (name, metric) ->
                metric
                    .get("emulator")
                    .given()
                    .ifPresent(
                        own ->
                            byMetric.put(name, spec(over(asMap(own), usual), parameters, root))));
    return new EmulatorChoices(spec(usual, parameters, root), byMetric);
  }

  /** A lone word is the kind. */
  private static Setting asMap(Setting emulator) {
    return emulator.scalar() == null
        ? emulator
        : new Setting(emulator.key(), emulator.place(), null, null, Map.of("kind", emulator));
  }

  /** A metric of another kind takes only the settings that every kind has. */
  private static Setting over(Setting own, Setting usual) {
    Map<String, Setting> entries = new LinkedHashMap<>(usual.map());
    Kind kind = usual.get("kind").choice(Kind.GP);
    if (own.get("kind").choice(kind) != kind) {
      entries.keySet().retainAll(KEYS);
    }
    entries.putAll(own.map());
    return new Setting(own.key(), own.place(), null, null, entries);
  }

  private static EmulatorSpec spec(Setting emulator, List<String> parameters, Setting root) {
    emulator.allow(
        Stream.of(KEYS, GpReader.KEYS, FamilyReader.KEYS)
            .flatMap(List::stream)
            .distinct()
            .toArray(String[]::new));
    Kind kind = emulator.get("kind").choice(Kind.GP);
    for (Map.Entry<String, Setting> entry : emulator.map().entrySet()) {
      boolean suits =
          kind == Kind.AUTO
              || KEYS.contains(entry.getKey())
              || (kind == Kind.GP ? GpReader.KEYS : FamilyReader.KEYS).contains(entry.getKey());
      if (!suits) {
        throw entry
            .getValue()
            .error("is not a setting of this kind of emulator", "Remove it, or change the kind.");
      }
    }
    int realisations = realisations(emulator, root.get("metrics"));
    EmulatorSpec spec =
        new EmulatorSpec(
            kind,
            emulator.get("transform").choice(EmulatorSpec.Transform.NONE),
            emulator.get("active").list().stream()
                .flatMap(name -> places(name, parameters).stream())
                .distinct()
                .sorted()
                .toList(),
            emulator.get("select").choice(EmulatorSpec.Selection.NONE),
            realisations > 0 ? null : emulator.get("noise").textOrNull(),
            realisations,
            validation(emulator.get("validation")),
            GpReader.read(emulator, parameters),
            FamilyReader.read(emulator, parameters));
    if (emulator.get("noise").isGiven() && (kind != Kind.GP || spec.isJoint())) {
      throw emulator
          .get("noise")
          .error(
              "needs a Gaussian process of its own for each output",
              "Remove it, or set kind: gp without shared.");
    }
    if (spec.isJoint() && spec.selection() != EmulatorSpec.Selection.NONE) {
      throw emulator
          .get("select")
          .error(
              "chooses for each output, but these are trained together",
              "List the parameters in active instead.");
    }
    return spec;
  }

  /** A metric of the study that is named replicates gives the noise, as any other would. */
  private static int realisations(Setting emulator, Setting metrics) {
    Setting count = emulator.get("realisations");
    if (REPLICATES.equals(emulator.get("noise").textOrNull())
        && !metrics.map().containsKey(REPLICATES)) {
      return (int) count.whole(1, Integer.MAX_VALUE, 1);
    }
    if (count.isGiven()) {
      throw count.error("needs noise: replicates", "Add that, or remove this.");
    }
    return 0;
  }

  private static List<Integer> places(Setting name, List<String> parameters) {
    if (!parameters.contains(name.text())) {
      throw name.error(
          "is " + name.text() + ", which is not a parameter with a range of its own",
          Text.suggestion(name.text(), parameters) + "Name an entry of parameters.");
    }
    return EmulatorInputs.places(parameters, name.text());
  }

  private static EmulatorSpec.Validation validation(Setting setting) {
    setting.allow("folds", "groups", "holdout", "overconfident");
    if (Stream.of("folds", "groups", "holdout").filter(key -> setting.get(key).isGiven()).count()
        > 1) {
      throw setting.error("has more than one of folds, groups and holdout", "Keep one.");
    }
    return new EmulatorSpec.Validation(
        (int) setting.get("folds").whole(2, MAX_FOLDS, 0),
        setting.get("groups").textOrNull(),
        holdout(setting.get("holdout")),
        setting.get("overconfident").choice(EmulatorSpec.Remedy.INFLATE));
  }

  private static @Nullable String holdout(Setting setting) {
    if (!setting.isGiven() || !setting.text().matches("[\\d.]+ ?%?")) {
      return setting.textOrNull();
    }
    double share =
        setting.text().endsWith("%")
            ? setting.decimal(setting.text().replace("%", "").strip()).doubleValue() / 100
            : setting.number();
    if (share <= 0 || share >= 1) {
      throw setting.error(
          "is " + setting.text(), "Give a share between 0 and 1, or a column of the design.");
    }
    return Double.toString(share);
  }
}
