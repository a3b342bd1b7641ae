package dev.winnow.study.read;

import dev.winnow.study.EmulatorSpec.Kind;
import dev.winnow.study.FamilyOptions;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Reads {@link FamilyOptions} from the keys of an emulator. */
final class FamilyReader {
  private static final List<String> LINEAR = List.of("degree");
  private static final List<String> FOREST = List.of("trees", "depth", "leaf", "mllib");
  private static final List<String> NETWORK = List.of("epochs", "dropout", "filters");
  static final List<String> KEYS =
      Stream.of(LINEAR, FOREST, NETWORK).flatMap(List::stream).toList();

  /** With fewer, too many members would be in every tree's sample. */
  private static final int FEWEST_TREES = 10;

  /** MLlib's limit. */
  private static final int MAX_DEPTH = 30;

  private FamilyReader() {}

  static FamilyOptions read(Setting emulator, List<String> parameters) {
    confine(emulator, LINEAR, Kind.LINEAR);
    confine(emulator, FOREST, Kind.FOREST);
    confine(emulator, NETWORK, Kind.NETWORK);
    FamilyOptions usual = FamilyOptions.DEFAULT;
    Setting dropout = emulator.get("dropout");
    double share = dropout.number(usual.dropout());
    if (share < 0 || share >= 1) {
      throw dropout.error("is " + dropout.text(), "Give a share from 0 up to, but not, 1.");
    }
    return new FamilyOptions(
        (int) emulator.get("degree").whole(1, 2, usual.degree()),
        (int) emulator.get("trees").whole(FEWEST_TREES, 10_000, usual.trees()),
        (int) emulator.get("depth").whole(1, MAX_DEPTH, usual.depth()),
        (int) emulator.get("leaf").whole(1, 1_000_000, usual.leaf()),
        emulator.get("mllib").flag(),
        (int) emulator.get("epochs").whole(1, 1_000_000, usual.epochs()),
        share,
        (int) emulator.get("filters").whole(1, 256, usual.filters()));
  }

  private static void confine(Setting emulator, List<String> keys, Kind owner) {
    Kind kind = emulator.get("kind").choice(Kind.GP);
    for (String key : keys) {
      boolean suits =
          kind == owner || kind == Kind.AUTO || (kind == Kind.GP && GpReader.KEYS.contains(key));
      if (!suits && emulator.get(key).isGiven()) {
        throw emulator
            .get(key)
            .error(
                "is not a setting of this kind of emulator",
                "Remove it, or set kind: " + owner.name().toLowerCase(Locale.ROOT) + ".");
      }
    }
  }
}
