package dev.winnow.cf.file.hdf5;

import dev.winnow.base.Storage;
import dev.winnow.cf.file.Binary;
import dev.winnow.cf.file.ChunkCache;
import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.file.ElementLayout;
import dev.winnow.cf.file.ElementPicker;
import dev.winnow.cf.file.FileBytes;
import dev.winnow.cf.file.FileFormat;
import dev.winnow.cf.file.Limits;
import dev.winnow.cf.file.Slab;
import dev.winnow.cf.file.Variable;
import dev.winnow.cf.file.Variable.Attribute;
import dev.winnow.cf.file.VariableMap;
import dev.winnow.study.TableFormat;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.message.AttributeMessage;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A NetCDF-4 file. jHDF parses its structure, and its values are read a chunk at a time. */
public final class Hdf5File implements DataFile {
  private final Hdf5Bytes bytes;
  private final VariableMap variables = new VariableMap();
  private final Map<String, Hdf5Dataset> datasets = new HashMap<>();
  private final Map<String, ElementLayout> elements = new HashMap<>();
  private final ChunkCache cache = new ChunkCache();

  /** Read when first asked for. */
  private @Nullable Variable globals;

  Hdf5File(FileBytes file) throws IOException {
    bytes = new Hdf5Bytes(file);
    List<Hdf5Dataset> found = new ArrayList<>();
    collect("", bytes.parse(bytes::root), new HashSet<>(), found);
    GroupFlattener groups = new GroupFlattener(found);
    for (Hdf5Dataset dataset : found) {
      if (dataset.isVariable()) {
        Variable variable = groups.describe(dataset);
        variables.add(variable, dataset.path(), "/" + dataset.path());
        datasets.put(variable.name(), dataset);
      }
    }
  }

  private void collect(String path, long address, Set<Long> seen, List<Hdf5Dataset> found)
      throws IOException {
    if (!seen.add(address)) {
      return;
    }
    Limits.check(seen.size(), Limits.VARIABLES, "variables and groups");
    Limits.check(path.chars().filter(c -> c == '/').count(), Limits.GROUP_DEPTH, "nested groups");
    Hdf5Object object = bytes.parse(() -> Hdf5Object.at(bytes, address));
    if (object.isDataset()) {
      found.add(bytes.parse(() -> Hdf5Dataset.of(path, object)));
      return;
    }
    for (Map.Entry<String, Long> child : bytes.parse(object::children).entrySet()) {
      Limits.check(child.getKey().length(), Limits.NAME_BYTES, "bytes in a name");
      collect((path.isEmpty() ? "" : path + "/") + child.getKey(), child.getValue(), seen, found);
    }
  }

  @Override
  public String name() {
    return bytes.file().file().toString();
  }

  @Override
  public Map<String, Variable> variables() {
    return variables;
  }

  @Override
  public Variable globals() {
    if (globals == null) {
      Map<String, Attribute> attributes = new HashMap<>();
      for (AttributeMessage message :
          parseOr(
              List.<AttributeMessage>of(), () -> Hdf5Object.at(bytes, bytes.root()).attributes())) {
        attributes.putAll(
            parseOr(
                Map.of(), () -> Map.of(message.getName(), Hdf5Types.attribute(message, bytes))));
      }
      globals = Variable.globals(attributes);
    }
    return globals;
  }

  /** Parses something that the file's variables can be read without. */
  private <T> T parseOr(T fallback, Hdf5Bytes.Parse<T> parse) {
    try {
      return bytes.parse(parse);
    } catch (IOException e) {
      return fallback;
    }
  }

  @Override
  public double[] stored(Variable variable, Slab slab) throws IOException {
    ByteOrder order = Hdf5Types.order(dataset(variable).object().type());
    return bytes.parse(() -> elements(variable).numbers(variable, order, slab));
  }

  @Override
  public void pick(Variable variable, Slab slab, ElementPicker.Picks picks, ElementPicker picker)
      throws IOException {
    ByteOrder order = Hdf5Types.order(dataset(variable).object().type());
    bytes.parse(
        () -> {
          picker.stored(elements(variable), variable, order, slab, picks);
          return picks;
        });
  }

  @Override
  public List<String> strings(Variable variable) throws IOException {
    if (variable.type() != Variable.Type.CHAR && variable.type() != Variable.Type.STRING) {
      throw new IOException(variable.name() + " does not hold text");
    }
    DataType type = dataset(variable).object().type();
    byte[] raw = bytes.parse(() -> elements(variable).bytes(variable, type.getSize()));
    return variable.type() == Variable.Type.CHAR
        ? Binary.strings(raw, Binary.stringLength(variable))
        : bytes.parse(() -> Hdf5Types.strings(raw, type, bytes));
  }

  @Override
  public void close() throws IOException {
    bytes.file().close();
  }

  private Hdf5Dataset dataset(Variable variable) {
    return Objects.requireNonNull(datasets.get(variable.name()));
  }

  private ElementLayout elements(Variable variable) throws IOException {
    ElementLayout found = elements.get(variable.name());
    if (found == null) {
      found = dataset(variable).elements(cache);
      elements.put(variable.name(), found);
    }
    return found;
  }

  /** NetCDF-4, or any other HDF5. */
  public record Format() implements FileFormat {
    @Override
    public boolean recognises(FileBytes bytes) throws IOException {
      return Hdf5Bytes.start(bytes) >= 0;
    }

    @Override
    public boolean claims(String fileName) {
      return fileName.matches("(?i).*\\.(nc4|h5|hdf5)");
    }

    @Override
    public DataFile open(FileBytes bytes, Storage storage, TableFormat tables) throws IOException {
      return new Hdf5File(bytes);
    }
  }
}
