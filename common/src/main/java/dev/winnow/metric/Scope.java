package dev.winnow.metric;

import dev.winnow.base.Storage;
import dev.winnow.cf.time.Calendar;
import dev.winnow.study.Recipe;
import dev.winnow.study.Where;
import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * The records of one block that a recipe selects, whatever the members hold.
 *
 * @param selected those that belong to an output
 * @param read those, and the ones at other times that a moving average may reach
 * @param unjudged those of {@code read} that lie beyond the times or levels of a mask's file
 * @param regions by name, the records in each region
 * @param sites the sites that the recipe lists and the block has
 */
public record Scope(
    BitSet selected, BitSet read, BitSet unjudged, Map<String, BitSet> regions, Set<String> sites)
    implements Serializable {

  /**
   * What a scope comes to, in a size that does not grow with its block.
   *
   * @param sites the sites that the recipe lists and the block has
   * @param regions those that have a selected record
   */
  public record Census(long selected, Set<String> sites, List<String> regions)
      implements Serializable {}

  /** Selects every record of a block. */
  public static Scope whole(int size) {
    BitSet all = new BitSet();
    all.set(0, size);
    return new Scope(all, all, new BitSet(), Map.of(), Set.of());
  }

  /** Returns whether a recipe selects every record, so that none need be looked at. */
  public static boolean isWhole(Recipe recipe) {
    return recipe.where().equals(Where.ANYWHERE)
        && recipe.by().regions().isEmpty()
        && !hasEdges(recipe);
  }

  private static boolean hasEdges(Recipe recipe) {
    return recipe
        .groupings()
        .flatMap(by -> by.bins().values().stream())
        .anyMatch(bins -> !bins.edges().isEmpty());
  }

  /** Applies a recipe's {@code where}, its regions and the outer edges of its bins. */
  public static Scope of(Quantities block, Calendar calendar, Storage storage) {
    Recipe recipe = block.recipe();
    Selector selector = new Selector(block, calendar, storage);
    BitSet placed = selector.inPlace(recipe.where());
    recipe.groupings().forEach(by -> selector.keepInBins(by.bins(), placed));
    Map<String, BitSet> regions = new TreeMap<>();
    recipe.by().regions().forEach((name, region) -> regions.put(name, selector.inPlace(region)));
    if (!regions.isEmpty()) {
      BitSet inAny = new BitSet();
      regions.values().forEach(inAny::or);
      placed.and(inAny);
    }
    BitSet selected = selector.inTime(recipe.where(), placed);
    return new Scope(
        selected,
        recipe.smooth() == null ? selected : placed,
        selector.unjudged(),
        regions,
        selector.sitesFound());
  }

  /** Refuses a selection that names an unknown site, or leaves nothing, in all of the blocks. */
  public static void check(Recipe recipe, List<Census> blocks) {
    for (String site : recipe.filters().flatMap(where -> where.sites().stream()).toList()) {
      if (blocks.stream().noneMatch(block -> block.sites().contains(site))) {
        throw recipe.error(
            "it selects the site " + site + ", which " + recipe.set() + " does not have.",
            "Correct its sites; winnow export STUDY collocated shows their names.");
      }
    }
    if (!isWhole(recipe) && blocks.stream().allMatch(block -> block.selected() == 0)) {
      throw recipe.error(
          "it selects none of the records of " + recipe.set() + ".",
          "Widen "
              + recipe.key("where")
              + (recipe.by().regions().isEmpty() ? "" : " or regions")
              + (hasEdges(recipe) ? " or bins." : "."));
    }
    for (String region : recipe.by().regions().keySet()) {
      if (blocks.stream().noneMatch(block -> block.regions().contains(region))) {
        throw recipe.error(
            "none of its records is in the region " + region + ".",
            "Widen or remove " + recipe.key("regions." + region) + ".");
      }
    }
  }

  public Census census() {
    return new Census(
        selected.cardinality(), sites, regions.keySet().stream().filter(this::selectsIn).toList());
  }

  private boolean selectsIn(String region) {
    return selected.intersects(regions.getOrDefault(region, new BitSet()));
  }

  /** Returns the regions of a record: none if it is not selected, a nameless one if none is set. */
  List<String> regionsOf(int record) {
    if (!selected.get(record)) {
      return List.of();
    }
    return regions.isEmpty()
        ? List.of("")
        : regions.entrySet().stream()
            .filter(region -> region.getValue().get(record))
            .map(Map.Entry::getKey)
            .toList();
  }
}
