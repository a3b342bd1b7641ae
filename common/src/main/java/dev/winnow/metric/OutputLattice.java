package dev.winnow.metric;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A metric's outputs laid out as parts × rows × columns. Where their positions fill much of a
 * latitude-longitude grid, those are the rows and columns. Otherwise there is one row, with a
 * column for each site.
 *
 * @param parts the name of each part, in order
 * @param lats for a grid each row's latitude, rising; otherwise each site's
 * @param lons for a grid each column's longitude, rising; otherwise each site's
 * @param sites each site's name, or none for a grid
 * @param places for each output, (part × rows + row) × columns + column
 */
public record OutputLattice(
    List<String> parts, double[] lats, double[] lons, List<String> sites, int[] places)
    implements Serializable {
  /** Land points fill about this share of a global grid; stations fill far less. */
  private static final double LEAST_FILLED = 0.15;

  /** Lays out the outputs of one metric. */
  public static OutputLattice of(List<Output> outputs) {
    List<String> parts =
        outputs.stream()
            .map(o -> new OutputId("", "", o.id().part()))
            .distinct()
            .sorted()
            .map(OutputId::part)
            .toList();
    List<String> sites = outputs.stream().map(o -> o.id().site()).distinct().toList();
    double[] lats = outputs.stream().mapToDouble(Output::lat).distinct().sorted().toArray();
    double[] lons = outputs.stream().mapToDouble(Output::lon).distinct().sorted().toArray();
    boolean grid =
        outputs.stream().allMatch(o -> Double.isFinite(o.lat() + o.lon()))
            && outputs.stream().map(o -> List.of(o.lat(), o.lon())).distinct().count()
                == sites.size()
            && sites.size() > Math.max(lats.length, lons.length)
            && sites.size() >= LEAST_FILLED * lats.length * lons.length;
    Map<String, Integer> partIndex = indices(parts);
    Map<String, Integer> siteIndex = indices(sites);
    double[] siteLats = new double[sites.size()];
    double[] siteLons = new double[sites.size()];
    int[] places = new int[outputs.size()];
    for (int i = 0; i < places.length; i++) {
      Output output = outputs.get(i);
      int part = partIndex.getOrDefault(output.id().part(), 0);
      int site = siteIndex.getOrDefault(output.id().site(), 0);
      siteLats[site] = output.lat();
      siteLons[site] = output.lon();
      places[i] =
          grid
              ? (part * lats.length + Arrays.binarySearch(lats, output.lat())) * lons.length
                  + Arrays.binarySearch(lons, output.lon())
              : part * sites.size() + site;
    }
    return grid
        ? new OutputLattice(parts, lats, lons, List.of(), places)
        : new OutputLattice(parts, siteLats, siteLons, sites, places);
  }

  private static Map<String, Integer> indices(List<String> names) {
    Map<String, Integer> indices = new HashMap<>();
    names.forEach(name -> indices.put(name, indices.size()));
    return indices;
  }

  public boolean isGrid() {
    return sites.isEmpty();
  }

  public int rows() {
    return isGrid() ? lats.length : 1;
  }

  public int columns() {
    return lons.length;
  }
}
