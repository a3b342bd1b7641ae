package dev.winnow.cf.file.grib;

import dev.winnow.base.Storage;
import dev.winnow.base.Text;
import dev.winnow.cf.file.CellMethod;
import dev.winnow.cf.file.ContiguousRuns;
import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.file.FileBytes;
import dev.winnow.cf.file.FileFormat;
import dev.winnow.cf.file.Slab;
import dev.winnow.cf.file.Variable;
import dev.winnow.cf.file.VariableMap;
import dev.winnow.cf.file.grib.GribField.Quantity;
import dev.winnow.study.TableFormat;
import java.io.EOFException;
import java.io.IOException;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A file of GRIB messages, of either edition. Opening it reads only their headers. */
public final class GribFile implements DataFile {
  /** The most bytes of padding, or of a bulletin's heading, before a message. */
  private static final int MAX_GAP = 256;

  private static final Pattern START = Pattern.compile("(?s)GRIB...[\\x01\\x02]");

  private final FileBytes bytes;
  private final GribAxes axes = new GribAxes();
  private final VariableMap variables = new VariableMap();
  private final Map<String, GribVariable> stacks = new HashMap<>();

  /** Knows GRIB by the start of its first message. */
  public record Format() implements FileFormat {
    @Override
    public boolean recognises(FileBytes bytes) throws IOException {
      return START.matcher(bytes.signature(0, MAX_GAP)).find();
    }

    @Override
    public boolean claims(String fileName) {
      return fileName.matches("(?i).*\\.gri?b[12]?");
    }

    @Override
    public DataFile open(FileBytes bytes, Storage storage, TableFormat tables) throws IOException {
      try {
        return new GribFile(bytes);
      } catch (IndexOutOfBoundsException | DateTimeException | ArithmeticException e) {
        throw new IOException("its GRIB headers are damaged", e);
      }
    }
  }

  /** What the fields of one variable have in common. */
  private record Kind(
      Quantity quantity, String level, CellMethod method, GribGrid grid, List<Double> hybrid) {
    /** Returns its names in order of preference, which go on to tell it from its like. */
    List<String> names() {
      String statistic = method == CellMethod.POINT ? "" : "_" + GribVariable.word(method);
      return Stream.of("", "_" + level, "_" + level + statistic)
          .flatMap(ending -> quantity.names().stream().map(name -> name + ending))
          .distinct()
          .toList();
    }
  }

  private GribFile(FileBytes bytes) throws IOException {
    this.bytes = bytes;
    Map<Kind, List<GribField>> kinds = new LinkedHashMap<>();
    for (GribField one : fields()) {
      Kind kind =
          new Kind(one.quantity(), one.level().type(), one.method(), one.grid(), one.hybrid());
      kinds.computeIfAbsent(kind, key -> new ArrayList<>()).add(one);
    }
    List<String> all = kinds.keySet().stream().flatMap(kind -> kind.names().stream()).toList();
    kinds.forEach(
        (kind, fields) -> {
          // A name that could mean two variables means neither.
          List<String> own =
              kind.names().stream().filter(name -> Collections.frequency(all, name) == 1).toList();
          add(
              own.isEmpty() ? List.of(kind.names().get(0) + "_" + (stacks.size() + 1)) : own,
              fields);
        });
    if (!variables.containsKey("sp")) {
      kinds.forEach(
          (kind, fields) -> {
            if (kind.quantity().names().contains("lnsp")) {
              add(List.of("sp"), fields.stream().map(GribFile::surfacePressure).toList());
            }
          });
    }
    axes.coordinates().values().forEach(one -> variables.add(one.variable()));
  }

  private void add(List<String> names, List<GribField> fields) {
    GribVariable stack = new GribVariable(names.get(0), fields, axes);
    stacks.put(names.get(0), stack);
    variables.add(stack.variable(), names.toArray(String[]::new));
  }

  /** Hybrid levels need the surface pressure, of which IFS writes the logarithm. */
  private static GribField surfacePressure(GribField log) {
    return new GribField(
        new Quantity(List.of("sp"), "Surface pressure", "Pa"),
        log.method(),
        log.start(),
        log.end(),
        new GribField.Level("surface", GribField.Vertical.OTHER, 0, 0),
        log.member(),
        List.of(),
        log.grid(),
        () -> {
          float[] values = log.values().read();
          for (int i = 0; i < values.length; i++) {
            values[i] = (float) StrictMath.exp(values[i]);
          }
          return values;
        });
  }

  /** Only padding may lie between messages, so that no damaged one is passed over. */
  private List<GribField> fields() throws IOException {
    List<GribField> fields = new ArrayList<>();
    for (long at = 0; at < bytes.file().size(); ) {
      String gap = bytes.signature(at, MAX_GAP);
      Matcher next = START.matcher(gap);
      if (next.find() && gap.substring(0, next.start()).matches("[\\x00-\\x03\\s\\w]*")) {
        at = read(at + next.start(), gap.charAt(next.end() - 1), fields);
      } else if (gap.matches("[\\x00\\x03\\s]*") || gap.matches("(?s)\\x00{248}.*")) {
        at += gap.length() == MAX_GAP ? MAX_GAP - 8 : gap.length();
      } else {
        throw new IOException(
            Text.format("it is damaged from byte %,d, where a GRIB message should start", at));
      }
    }
    return fields;
  }

  /** Adds a message's fields, and returns where it ends. */
  private long read(long start, int edition, List<GribField> fields) throws IOException {
    if (edition == 1) {
      Grib1Message message = new Grib1Message(bytes, start);
      requireEnd(start, message.end());
      fields.add(message.field());
      return message.end();
    }
    Grib2Message message = new Grib2Message(bytes, start);
    requireEnd(start, message.end());
    fields.addAll(message.fields());
    return message.end();
  }

  private void requireEnd(long start, long end) throws IOException {
    if (end > bytes.file().size()) {
      throw FileBytes.cutShort();
    }
    if (end < start + 12 || !bytes.signature(end - 4, 4).equals("7777")) {
      throw new IOException(Text.format("its GRIB message at byte %,d is damaged", start));
    }
  }

  @Override
  public String name() {
    return bytes.file().location().toString();
  }

  @Override
  public Map<String, Variable> variables() {
    return variables;
  }

  @Override
  public double[] stored(Variable variable, Slab slab) throws IOException {
    GribVariable stack = stacks.get(variable.name());
    if (stack == null) {
      double[] all =
          Objects.requireNonNull(axes.coordinates().get(variable.name())).numbers().get();
      double[] some = new double[Math.toIntExact(slab.size())];
      Slab whole = Slab.whole(variable.shape());
      ContiguousRuns.forEach(
          slab,
          whole,
          whole.strides(),
          1,
          (from, to, count) -> System.arraycopy(all, (int) from, some, to, count));
      return some;
    }
    try {
      return stack.read(slab);
    } catch (IndexOutOfBoundsException
        | IllegalStateException
        | ArithmeticException
        | EOFException e) {
      throw new IOException("its packed values of " + variable.name() + " are damaged", e);
    }
  }

  @Override
  public List<String> strings(Variable variable) {
    return List.of();
  }

  @Override
  public void close() throws IOException {
    bytes.close();
  }
}
