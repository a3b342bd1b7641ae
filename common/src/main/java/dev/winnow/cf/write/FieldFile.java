package dev.winnow.cf.write;

import dev.winnow.cf.write.Dimension.Coordinate;
import java.io.Closeable;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import ucar.ma2.Array;
import ucar.ma2.DataType;
import ucar.ma2.InvalidRangeException;
import ucar.nc2.Attribute;
import ucar.nc2.NetcdfFileWriter;
import ucar.nc2.Variable;

/** A classic NetCDF file. Variables are declared, then written a first index at a time. */
public final class FieldFile implements Closeable {
  /** The format gives a variable under 4 GiB. */
  public static final long MAX_VALUES = (1L << 32) / Double.BYTES - 1;

  private final NetcdfFileWriter writer;
  private final Set<String> names = new HashSet<>();
  private final Map<Dimension, Declared> dimensions = new HashMap<>();
  private final Map<Variable, Array> coordinates = new LinkedHashMap<>();
  private final List<Variable> fields = new ArrayList<>();

  private record Declared(String name, List<String> auxiliaries) {}

  /** Starts a file at a local path. */
  public FieldFile(Path path, String title) throws IOException {
    writer = NetcdfFileWriter.createNew(NetcdfFileWriter.Version.netcdf3, path.toString());
    writer.setLargeFile(true);
    writer.addGroupAttribute(null, new Attribute("Conventions", "CF-1.8"));
    writer.addGroupAttribute(null, new Attribute("title", title));
  }

  /** Declares a variable, and returns its number for {@link #write}. */
  public int declare(String name, String longName, List<Dimension> shape) {
    List<Declared> declared =
        shape.stream().map(along -> dimensions.computeIfAbsent(along, this::add)).toList();
    String along = declared.stream().map(Declared::name).collect(Collectors.joining(" "));
    Variable field = writer.addVariable(null, unique(name), DataType.DOUBLE, along);
    field.addAttribute(new Attribute("long_name", longName));
    field.addAttribute(new Attribute("_FillValue", Double.NaN));
    List<String> auxiliaries = declared.stream().flatMap(d -> d.auxiliaries().stream()).toList();
    field.addAttribute(new Attribute("coordinates", String.join(" ", auxiliaries)));
    fields.add(field);
    return fields.size() - 1;
  }

  private Declared add(Dimension dimension) {
    String along = unique(dimension.name());
    writer.addDimension(null, along, dimension.size());
    List<String> auxiliaries = new ArrayList<>();
    for (Coordinate coordinate : dimension.coordinates()) {
      boolean own = coordinate.equals(dimension.coordinates().get(0));
      String name =
          own && coordinate.name().equals(dimension.name()) ? along : unique(coordinate.name());
      if (!name.equals(along)) {
        auxiliaries.add(name);
      }
      Variable variable =
          coordinate.values().get(0) instanceof String
              ? texts(name, along, coordinate.values())
              : numbers(name, along, coordinate.values());
      coordinate.attributes().entrySet().stream()
          .sorted(Map.Entry.comparingByKey())
          .forEach(entry -> variable.addAttribute(new Attribute(entry.getKey(), entry.getValue())));
    }
    return new Declared(along, auxiliaries);
  }

  private Variable numbers(String name, String along, List<?> values) {
    Variable variable = writer.addVariable(null, name, DataType.DOUBLE, along);
    double[] numbers = values.stream().mapToDouble(value -> (Double) value).toArray();
    coordinates.put(variable, Array.factory(DataType.DOUBLE, variable.getShape(), numbers));
    return variable;
  }

  private Variable texts(String name, String along, List<?> values) {
    List<byte[]> texts =
        values.stream().map(text -> text.toString().getBytes(StandardCharsets.UTF_8)).toList();
    int width = Math.max(1, texts.stream().mapToInt(text -> text.length).max().orElse(0));
    String length = unique(name + "_length");
    writer.addDimension(null, length, width);
    Variable variable = writer.addVariable(null, name, DataType.CHAR, along + " " + length);
    variable.addAttribute(new Attribute("_Encoding", "utf-8"));
    char[] bytes = new char[texts.size() * width];
    for (int t = 0; t < texts.size(); t++) {
      for (int b = 0; b < texts.get(t).length; b++) {
        bytes[t * width + b] = (char) Byte.toUnsignedInt(texts.get(t)[b]);
      }
    }
    coordinates.put(variable, Array.factory(DataType.CHAR, variable.getShape(), bytes));
    return variable;
  }

  private String unique(String wanted) {
    String legal = wanted.replaceAll("\\W", "_").replaceFirst("^(?=[\\d_])", "v");
    String name = legal;
    for (int n = 2; !names.add(name); n++) {
      name = legal + "_" + n;
    }
    return name;
  }

  /** Ends the declarations, and writes the coordinates. */
  public void start() throws IOException {
    writer.create();
    for (Map.Entry<Variable, Array> entry : coordinates.entrySet()) {
      put(entry.getKey(), new int[entry.getKey().getRank()], entry.getValue());
    }
  }

  /** Writes all of a variable's values at one index of its first dimension. */
  public void write(int field, int index, double[] values) throws IOException {
    int[] shape = fields.get(field).getShape();
    int[] origin = new int[shape.length];
    shape[0] = 1;
    origin[0] = index;
    put(fields.get(field), origin, Array.factory(DataType.DOUBLE, shape, values));
  }

  private void put(Variable variable, int[] origin, Array values) throws IOException {
    try {
      writer.write(variable, origin, values);
    } catch (InvalidRangeException e) {
      throw new IllegalArgumentException("the values do not fit " + variable.getShortName(), e);
    }
  }

  @Override
  public void close() throws IOException {
    writer.close();
  }
}
