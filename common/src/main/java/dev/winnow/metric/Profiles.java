package dev.winnow.metric;

import dev.winnow.observation.Column;
import dev.winnow.observation.Records;
import dev.winnow.study.Recipe;
import dev.winnow.study.Where.Range;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Finds the thickness of each record's layer from the levels of its profile: the records of one
 * place and time, which may lie in several blocks.
 */
public final class Profiles {
  static final List<Column> VERTICAL = List.of(Column.PRESSURE, Column.HEIGHT, Column.DEPTH);

  private record Key(String site, double time) {
    /** Round times differ only in their high bits, which the product spreads over its own. */
    int shard(int shards) {
      long mixed = (31L * site.hashCode() + Double.hashCode(time)) * 0x9E3779B97F4A7C15L;
      return (int) ((mixed >>> Integer.SIZE) % shards);
    }
  }

  /**
   * The records of one block whose profiles belong to one shard.
   *
   * @param range the selected levels
   * @param positions their places in the block
   */
  public record Levels(
      int block, Range range, int[] positions, String[] sites, double[] times, double[] levels)
      implements Serializable {}

  /** The thicknesses of some records of one block, within the range; NaN for a lone level. */
  public record Layers(int block, int[] positions, double[] thickness) implements Serializable {}

  private Profiles() {}

  /** Returns the records' vertical coordinate: of several, one that the recipe names. */
  static Optional<Column> vertical(Recipe recipe, Records records) {
    return Stream.of(
            VERTICAL.stream()
                .filter(one -> recipe.groupings().anyMatch(by -> by.bins().containsKey(one.key()))),
            VERTICAL.stream().filter(one -> recipe.where().ranges().containsKey(one.key())),
            VERTICAL.stream().filter(one -> recipe.uses(one.key())),
            VERTICAL.stream())
        .flatMap(columns -> columns)
        .filter(records::has)
        .findFirst();
  }

  static Column requireVertical(Recipe recipe, Records records) {
    return vertical(recipe, records)
        .orElseThrow(
            () ->
                recipe.error(
                    "it needs levels, but the records of " + recipe.set() + " have none.",
                    "Name a pressure, height or depth in observations."
                        + recipe.set()
                        + ".columns."));
  }

  /** Divides a block's records by shard, so that each shard gets whole profiles. */
  public static Map<Integer, Levels> deal(Recipe recipe, int block, Records records, int shards) {
    Column vertical = requireVertical(recipe, records);
    double[] levels = records.column(vertical);
    double[] times = records.column(Column.TIME);
    SiteNames sites = new SiteNames(records);
    Range whole = new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    Range range = recipe.where().ranges().getOrDefault(vertical.key(), whole);
    Map<Integer, Levels> dealt = new HashMap<>();
    Indices.divide(levels.length, r -> new Key(sites.of(r), times[r]).shard(shards))
        .forEach(
            (shard, own) ->
                dealt.put(
                    shard,
                    new Levels(
                        block,
                        range,
                        own,
                        Arrays.stream(own).mapToObj(sites::of).toArray(String[]::new),
                        Indices.pick(times, own),
                        Indices.pick(levels, own))));
    return dealt;
  }

  /** Returns the layers of all that was dealt to one shard, in whatever order it comes. */
  public static List<Layers> layers(Iterator<Levels> shard) {
    Map<Key, Profile> profiles = new HashMap<>();
    List<Levels> pieces = new ArrayList<>();
    List<Profile[]> owners = new ArrayList<>();
    while (shard.hasNext()) {
      Levels piece = shard.next();
      Profile[] own = new Profile[piece.levels().length];
      for (int r = 0; r < own.length; r++) {
        Key key = new Key(piece.sites()[r], piece.times()[r]);
        own[r] = profiles.computeIfAbsent(key, any -> new Profile());
        own[r].add(piece.levels()[r]);
      }
      pieces.add(piece);
      owners.add(own);
    }
    profiles.values().forEach(Profile::sort);
    List<Layers> layers = new ArrayList<>();
    for (Levels piece : pieces) {
      Profile[] own = owners.get(layers.size());
      double[] thickness = new double[own.length];
      Arrays.setAll(thickness, r -> own[r].thickness(piece.levels()[r], piece.range()));
      layers.add(new Layers(piece.block(), piece.positions(), thickness));
    }
    return layers;
  }

  /** Returns the thickness of each record of a block, given its layers from every shard. */
  public static double[] thickness(Iterator<Layers> block) {
    List<Layers> pieces = new ArrayList<>();
    block.forEachRemaining(pieces::add);
    double[] all = new double[pieces.stream().mapToInt(piece -> piece.positions().length).sum()];
    for (Layers piece : pieces) {
      for (int r = 0; r < piece.positions().length; r++) {
        all[piece.positions()[r]] = piece.thickness()[r];
      }
    }
    return all;
  }

  private static final class Profile {
    private double[] levels = new double[2];
    private int size;

    void add(double level) {
      if (!Double.isNaN(level)) {
        levels = size < levels.length ? levels : Arrays.copyOf(levels, 2 * size);
        levels[size++] = level;
      }
    }

    void sort() {
      levels = Arrays.copyOf(levels, size);
      Arrays.sort(levels);
    }

    /** Records at one level share its layer. */
    double thickness(double level, Range range) {
      int first = Indices.countBelow(levels, level);
      int next = Indices.countBelow(levels, Math.nextUp(level));
      if (Double.isNaN(level) || next - first == size) {
        return Double.NaN;
      }
      double before = first > 0 ? level - levels[first - 1] : levels[next] - level;
      double after = next < size ? levels[next] - level : before;
      double surface = levels[0] >= 0 ? 0 : Double.NEGATIVE_INFINITY;
      double from = Math.max(Math.max(level - before / 2, surface), range.from());
      double to = Math.min(level + after / 2, range.to());
      return Math.max(0, to - from) / (next - first);
    }
  }
}
