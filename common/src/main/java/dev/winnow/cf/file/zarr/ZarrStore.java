package dev.winnow.cf.file.zarr;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.base.StoredFile;
import dev.winnow.base.Text;
import dev.winnow.cf.file.ChunkCache;
import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.file.FileBytes;
import dev.winnow.cf.file.Limits;
import dev.winnow.cf.file.Slab;
import dev.winnow.cf.file.Variable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * The arrays of one group of a Zarr store. Each array's own metadata is read, since a consolidated
 * copy may be out of date.
 */
public final class ZarrStore implements DataFile {
  /** Python writes NaN and Infinity bare. */
  private static final ObjectMapper JSON =
      JsonMapper.builder().enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS).build();

  private final Storage storage;
  private final StoredFile folder;
  private final Variable globals;
  private final Map<String, Variable> variables = new LinkedHashMap<>();
  private final Map<String, ZarrArray> arrays = new HashMap<>();
  private final Map<String, ZarrChunks> chunks = new HashMap<>();
  private final ChunkCache cache = new ChunkCache();

  public ZarrStore(Storage storage, StoredFile folder) throws IOException {
    this.storage = storage;
    this.folder = folder;
    JsonNode root = json(folder.location(), "zarr.json");
    boolean isVersion3 = !root.isMissingNode();
    if (isVersion3
        ? !root.path("node_type").asText().equals("group")
        : json(folder.location(), ".zgroup").isMissingNode()) {
      throw new IOException("it is not a Zarr group: name the folder that holds the arrays");
    }
    globals =
        Variable.globals(
            ZarrAttributes.of(
                isVersion3 ? root.path("attributes") : json(folder.location(), ".zattrs")));
    List<String> groups = new ArrayList<>();
    for (StoredFile entry : storage.list(folder.location())) {
      if (entry.isFolder() && !add(entry.location(), isVersion3)) {
        groups.add(entry.location().fileName());
      }
    }
    if (arrays.isEmpty() && !groups.isEmpty()) {
      throw new IOException(
          "its arrays are in groups: add one of " + Text.list(groups) + " to the path");
    }
  }

  /** Adds the array in a folder, and returns whether there is one. */
  private boolean add(Location place, boolean isVersion3) throws IOException {
    JsonNode metadata = json(place, isVersion3 ? "zarr.json" : ".zarray");
    if (!metadata.has("shape")) {
      return false;
    }
    String name = place.fileName();
    ZarrArray array =
        isVersion3
            ? ZarrMetadata.version3(name, metadata)
            : ZarrMetadata.version2(name, metadata, json(place, ".zattrs"));
    arrays.put(name, array);
    variables.put(name, array.variable());
    return true;
  }

  private JsonNode json(Location parent, String name) throws IOException {
    Optional<StoredFile> file = storage.find(parent.child(name));
    if (file.isEmpty()) {
      return MissingNode.getInstance();
    }
    int size = Limits.check(file.get().size(), Limits.HEADER_BYTES, "bytes of metadata");
    String damaged = parent.fileName() + "/" + name + " is not a JSON object";
    try (FileBytes bytes = new FileBytes(storage.open(file.get()), file.get())) {
      JsonNode node = JSON.readTree(bytes.read(0, size).array());
      if (!node.isObject()) {
        throw new IOException(damaged);
      }
      return node;
    } catch (JsonProcessingException e) {
      throw new IOException(damaged, e);
    }
  }

  @Override
  public String name() {
    return folder.toString();
  }

  @Override
  public Map<String, Variable> variables() {
    return variables;
  }

  @Override
  public Variable globals() {
    return globals;
  }

  @Override
  public double[] stored(Variable variable, Slab slab) throws IOException {
    ZarrArray array = readable(variable);
    if (!variable.type().isNumber()) {
      throw new IOException(variable.name() + " holds text, not numbers");
    }
    double[] numbers = new double[Math.toIntExact(slab.size())];
    Arrays.fill(numbers, array.element().number(array.fill()));
    chunksOf(array).read(slab, chunk -> array.element().numbers(chunk, numbers));
    return numbers;
  }

  @Override
  public List<String> strings(Variable variable) throws IOException {
    ZarrArray array = readable(variable);
    if (variable.type() != Variable.Type.STRING) {
      throw new IOException(variable.name() + " holds numbers, not text");
    }
    String[] texts = new String[Limits.check(variable.size(), Slab.LIMIT * 16, "strings")];
    Arrays.fill(texts, "");
    chunksOf(array)
        .read(Slab.whole(variable.shape()), chunk -> array.element().texts(chunk, texts));
    return List.of(texts);
  }

  /** Refuses only when an array is read, so that one odd array does not bar the others. */
  private ZarrArray readable(Variable variable) {
    ZarrArray array = Objects.requireNonNull(arrays.get(variable.name()));
    if (!array.unsupported().isEmpty()) {
      throw new InputException(
          folder + ", variable " + variable.name(),
          "it has " + String.join(" and ", array.unsupported()) + ", which Winnow does not read.",
          "Write it again with xarray's defaults: open_zarr(IN).drop_encoding().to_zarr(OUT).");
    }
    return array;
  }

  private ZarrChunks chunksOf(ZarrArray array) {
    String name = array.variable().name();
    return chunks.computeIfAbsent(
        name,
        key -> new ZarrChunks(storage, folder.location().child(name), array, cache, chunks.size()));
  }

  @Override
  public void close() {
    chunks.clear();
  }
}
