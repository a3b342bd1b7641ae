package dev.winnow.observation;

import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.file.Slab;
import dev.winnow.cf.file.Variable;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The elements of an observed variable, and the element of any other variable that goes with each:
 * by the dimensions that they share, or through the links of a ragged array.
 */
final class ObservedElements {
  /** The most elements in a batch. Each costs some tens of bytes while it is read. */
  private static final int BATCH = 1 << 20;

  private final DataFile file;
  private final Variable variable;
  private final Map<String, Integer> picks;
  private final Map<String, Ragged> linksTo = new HashMap<>();
  private final int[] shape;

  /** Reads some numbers for each element of a batch. */
  interface Source {
    IntToDoubleFunction over(Batch batch) throws IOException;

    default Source map(DoubleUnaryOperator change) {
      return batch -> {
        IntToDoubleFunction values = over(batch);
        return i -> change.applyAsDouble(values.applyAsDouble(i));
      };
    }
  }

  /** Takes the one index that is wanted of each picked dimension. */
  ObservedElements(DataFile file, Variable variable, Map<String, Integer> picks)
      throws IOException {
    this.file = file;
    this.variable = variable;
    this.picks = picks;
    this.shape =
        IntStream.range(0, variable.rank())
            .map(d -> picks.containsKey(variable.dimensions().get(d)) ? 1 : variable.shape()[d])
            .toArray();
    for (String dimension : variable.dimensions()) {
      Optional<Ragged> link = Ragged.from(file, dimension);
      while (link.isPresent() && !reaches(link.get().instances())) {
        linksTo.put(link.get().instances(), link.get());
        link = Ragged.from(file, link.get().instances());
      }
    }
  }

  DataFile file() {
    return file;
  }

  Variable variable() {
    return variable;
  }

  long size() {
    return Slab.whole(shape).size();
  }

  /** Returns how many elements are taken along one of the variable's dimensions. */
  int length(int dimension) {
    return shape[dimension];
  }

  /** Returns how many elements lie between neighbours along a dimension; 1 for none. */
  long stride(int dimension) {
    return dimension < 0 ? 1 : Slab.whole(shape).strides()[dimension];
  }

  boolean isRagged() {
    return !linksTo.isEmpty();
  }

  /** Returns whether every dimension of another variable is tied to the elements. */
  boolean isTied(Variable other) {
    return dimensions(other).stream().allMatch(this::reaches);
  }

  /** Returns whether another variable has one value for each element. */
  boolean fits(Variable other) {
    List<String> dimensions = dimensions(other);
    return IntStream.range(0, dimensions.size())
        .allMatch(d -> other.shape()[d] == 1 || reaches(dimensions.get(d)));
  }

  /** Returns the variable's own dimensions along which another variable changes. */
  Set<String> spanOf(Variable other) {
    Set<String> span = new HashSet<>();
    for (String dimension : dimensions(other)) {
      String own = dimension;
      for (Ragged link = linksTo.get(own); link != null; link = linksTo.get(own)) {
        own = link.samples();
      }
      span.add(own);
    }
    return span;
  }

  /** Returns a variable's dimensions, less the one along which its strings are spelled. */
  List<String> dimensions(Variable other) {
    boolean spelled = other.type() == Variable.Type.CHAR && other.rank() > 0 && !isLetters(other);
    return other.dimensions().subList(0, other.rank() - (spelled ? 1 : 0));
  }

  /** Returns whether a variable has a single character for each element, as Argo's flags do. */
  boolean isLetters(Variable other) {
    return other.type() == Variable.Type.CHAR
        && other.rank() > 0
        && reaches(other.dimensions().get(other.rank() - 1));
  }

  /** Returns the source of another variable's values. */
  Source values(Variable other) {
    return batch -> {
      Lookup lookup = batch.lookup(other);
      return lookup.in(file.values(other, lookup.box()));
    };
  }

  /** Returns the batch that starts at this element: 0, or the end of the batch before. */
  Batch batch(long first) {
    return new Batch(Slab.from(first, shape, BATCH));
  }

  private boolean reaches(String dimension) {
    return variable.dimensions().contains(dimension) || linksTo.containsKey(dimension);
  }

  /**
   * The part of another variable that a batch needs.
   *
   * @param offsets where in the box each element's value lies, or -1 if it has none
   */
  record Lookup(Slab box, int[] offsets) {
    IntToDoubleFunction in(double[] values) {
      return i -> offsets[i] < 0 ? Double.NaN : values[offsets[i]];
    }
  }

  /** A run of elements in storage order. */
  final class Batch {
    private final Slab slab;
    private final Map<String, int[]> indices = new HashMap<>();
    private final Map<List<String>, Lookup> lookups = new HashMap<>();

    private Batch(Slab slab) {
      this.slab = slab;
      for (int d = 0; d < shape.length; d++) {
        slab.origin()[d] += picks.getOrDefault(variable.dimensions().get(d), 0);
      }
    }

    double[] observed() throws IOException {
      return file.values(variable, slab);
    }

    Lookup lookup(Variable other) throws IOException {
      Lookup known = lookups.get(dimensions(other));
      if (known == null) {
        known = boxed(other);
        lookups.put(dimensions(other), known);
      }
      return known;
    }

    /** Returns where in the whole of another variable each element's value lies, or -1. */
    int[] places(Variable other) throws IOException {
      int rank = dimensions(other).size();
      return offsets(other, Slab.whole(Arrays.copyOf(other.shape(), rank)));
    }

    private Lookup boxed(Variable other) throws IOException {
      int rank = dimensions(other).size();
      Slab box = new Slab(new int[rank], new int[rank]);
      for (int d = 0; d < rank; d++) {
        int[] along = indices(other.dimensions().get(d));
        box.origin()[d] = Arrays.stream(along).filter(index -> index >= 0).min().orElse(0);
        box.shape()[d] = Arrays.stream(along).max().orElse(-1) + 1 - box.origin()[d];
      }
      return new Lookup(box, offsets(other, box));
    }

    private int[] offsets(Variable other, Slab box) throws IOException {
      if (box.size() > 16L * Slab.LIMIT) {
        throw new IOException(other.name() + " is too long to be a coordinate");
      }
      int[] offsets = new int[(int) slab.size()];
      for (int d = 0; d < box.shape().length; d++) {
        String dimension = other.dimensions().get(d);
        int[] along = indices(dimension);
        int origin = box.origin()[d];
        int length = box.shape()[d];
        for (int i = 0; i < offsets.length; i++) {
          if (along[i] >= other.shape()[d]) {
            throw new IOException("an index of its ragged array is past the end of " + dimension);
          }
          offsets[i] =
              offsets[i] < 0 || along[i] < 0 ? -1 : offsets[i] * length + along[i] - origin;
        }
      }
      return offsets;
    }

    /** Returns each element's index along a dimension, which is 0 along one that is not tied. */
    private int[] indices(String dimension) throws IOException {
      int[] known = indices.get(dimension);
      if (known == null) {
        Ragged link = linksTo.get(dimension);
        known = link == null ? counted(dimension) : link.follow(indices(link.samples()));
        indices.put(dimension, known);
      }
      return known;
    }

    private int[] counted(String dimension) {
      int[] along = new int[(int) slab.size()];
      int d = variable.dimensions().indexOf(dimension);
      if (d >= 0) {
        int stride = (int) slab.strides()[d];
        Arrays.setAll(along, i -> slab.origin()[d] + i / stride % slab.shape()[d]);
      }
      return along;
    }
  }
}
