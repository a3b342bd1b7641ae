package dev.winnow.cf.file.hdf5;

import dev.winnow.cf.file.Variable;
import dev.winnow.cf.file.Variable.Attribute;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Flattens the groups of a NetCDF-4 file. A variable or dimension goes by its bare name if it is in
 * the root group or has that name to itself, and otherwise by its path. Names in attributes are
 * resolved by section 2.7 of the CF conventions, so that no other code need know of groups.
 */
final class GroupFlattener {
  private static final List<String> REFERENCES =
      List.of(
          "coordinates",
          "bounds",
          "climatology",
          "grid_mapping",
          "formula_terms",
          "cell_measures",
          "ancillary_variables",
          "compress",
          "sample_dimension",
          "instance_dimension");

  private final Map<String, Hdf5Dataset> variables = new HashMap<>();
  private final Map<String, Hdf5Dataset> dimensions = new HashMap<>();
  private final Map<Long, Hdf5Dataset> byAddress = new HashMap<>();
  private final Map<Double, Hdf5Dataset> byId = new HashMap<>();
  private final Map<String, Integer> variableNames = new HashMap<>();
  private final Map<String, Integer> dimensionNames = new HashMap<>();

  /** An unlimited dimension is as long as the variable that was written furthest along it. */
  private final Map<Long, Integer> lengths = new HashMap<>();

  GroupFlattener(List<Hdf5Dataset> datasets) {
    for (Hdf5Dataset dataset : datasets) {
      if (dataset.isVariable()) {
        variables.put(dataset.path(), dataset);
        variableNames.merge(bare(dataset.path()), 1, Integer::sum);
      }
      if (dataset.isDimension()) {
        dimensions.put(dataset.path(), dataset);
        dimensionNames.merge(bare(dataset.path()), 1, Integer::sum);
        byAddress.put(dataset.address(), dataset);
        Arrays.stream(dataset.attribute("_Netcdf4Dimid").numbers())
            .forEach(id -> byId.put(id, dataset));
      }
    }
    for (Hdf5Dataset dataset : datasets) {
      for (int d = 0; d < dataset.extent().length; d++) {
        Hdf5Dataset dimension = dimension(dataset, d);
        if (dimension != null && dataset.object().space().getMaxSizes()[d] < 0) {
          lengths.merge(dimension.address(), dataset.extent()[d], Math::max);
        }
      }
    }
  }

  Variable describe(Hdf5Dataset dataset) throws IOException {
    int[] shape = dataset.extent().clone();
    List<String> names = new ArrayList<>();
    Map<String, Attribute> attributes = new HashMap<>(dataset.attributes());
    for (String key : REFERENCES) {
      attributes.computeIfPresent(key, (k, value) -> resolved(value, dataset));
    }
    for (int d = 0; d < shape.length; d++) {
      Hdf5Dataset dimension = dimension(dataset, d);
      if (dimension == null) {
        names.add(unnamed(shape, d));
        continue;
      }
      names.add(name(dimension));
      shape[d] = Math.max(shape[d], lengths.getOrDefault(dimension.address(), 0));
      if (dimension.extent().length > 0
          && !lengths.containsKey(dimension.address())
          && dimension.extent()[0] != shape[d]) {
        throw new IOException(dataset.path() + " is not as long as " + dimension.path());
      }
      // A group may hold its own coordinate for a dimension that it inherits.
      Hdf5Dataset near = find(variables, bare(dimension.path()), dataset);
      if (near != null && !name(near).equals(name(dimension))) {
        attributes.merge(
            "coordinates",
            Attribute.of(name(near)),
            (others, own) -> Attribute.of(own.text() + " " + others.text()));
      }
    }
    Variable.Type type = Hdf5Types.of(dataset.object().type());
    if (Arrays.stream(shape).mapToDouble(n -> Math.max(n, 1)).reduce(1, (a, b) -> a * b) > 0x1p56) {
      throw new IOException(dataset.path() + " is impossibly large");
    }
    return new Variable(name(dataset), type, List.copyOf(names), shape, attributes);
  }

  private @Nullable Hdf5Dataset dimension(Hdf5Dataset dataset, int d) {
    Hdf5Dataset attached = byAddress.get(dataset.scales()[d]);
    // A dimension's own variable can have no others attached, so NetCDF lists them by number.
    double[] ids = dataset.attribute("_Netcdf4Coordinates").numbers();
    return attached == null && d < ids.length ? byId.get(ids[d]) : attached;
  }

  /** Plain HDF5 does not name its dimensions. Those of one length are taken to be the same. */
  private static String unnamed(int[] shape, int d) {
    long earlier = Arrays.stream(shape, 0, d).filter(length -> length == shape[d]).count();
    return "length_" + shape[d] + (earlier == 0 ? "" : "_" + (earlier + 1));
  }

  private String name(Hdf5Dataset dataset) {
    String bare = bare(dataset.path());
    boolean shared =
        (dataset.isVariable() && variableNames.getOrDefault(bare, 0) > 1)
            || (dataset.isDimension() && dimensionNames.getOrDefault(bare, 0) > 1);
    return shared ? dataset.path() : bare;
  }

  private Attribute resolved(Attribute references, Hdf5Dataset from) {
    return Attribute.of(
        Arrays.stream(references.text().strip().split("\\s+"))
            .map(
                word -> {
                  Hdf5Dataset found = find(variables, word, from);
                  found = found == null ? find(dimensions, word, from) : found;
                  return found == null ? word : name(found);
                })
            .collect(Collectors.joining(" ")));
  }

  /** Follows a path, or looks for a bare name in a dataset's group and then in each above it. */
  private static @Nullable Hdf5Dataset find(
      Map<String, Hdf5Dataset> among, String reference, Hdf5Dataset from) {
    if (reference.startsWith("/")) {
      return among.get(reference.substring(1));
    }
    String group = parent(from.path());
    String rest = reference.replaceFirst("^\\./", "");
    for (; rest.startsWith("../"); rest = rest.substring("../".length())) {
      group = parent(group);
    }
    while (!group.isEmpty() && !among.containsKey(group + rest) && !reference.contains("/")) {
      group = parent(group);
    }
    return among.get(group + rest);
  }

  /** Returns the group that holds a dataset or a group, with its final slash. */
  private static String parent(String path) {
    return path.substring(0, path.lastIndexOf('/', path.length() - 2) + 1);
  }

  private static String bare(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }
}
