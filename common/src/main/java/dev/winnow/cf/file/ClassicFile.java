package dev.winnow.cf.file;

import dev.winnow.base.Storage;
import dev.winnow.cf.file.ClassicHeader.Entry;
import dev.winnow.study.TableFormat;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A classic NetCDF file. Fixed variables follow the header in turn; then come the records, each
 * with one step of every variable that has the record dimension.
 */
public final class ClassicFile implements DataFile {
  private final FileBytes bytes;
  private final Variable globals;
  private final Map<String, Variable> variables = new LinkedHashMap<>();
  private final Map<String, ElementLayout> elements = new HashMap<>();

  ClassicFile(FileBytes bytes) throws IOException {
    this.bytes = bytes;
    try {
      ClassicHeader header = new ClassicHeader(bytes);
      globals = Variable.globals(header.globals());
      layOut(header);
    } catch (ArithmeticException e) {
      throw new IOException("its header is damaged (a variable is impossibly large)", e);
    }
  }

  private void layOut(ClassicHeader header) throws IOException {
    List<Entry> stepped = header.entries().stream().filter(Entry::hasRecords).toList();
    // Records are not padded when they hold only one variable.
    long recordBytes =
        stepped.stream()
            .mapToLong(one -> stepped.size() == 1 ? one.bytes() : ClassicHeader.padded(one.bytes()))
            .reduce(0, Math::addExact);
    int records = stepped.isEmpty() ? 0 : records(header, stepped.get(0).start(), recordBytes);
    requireApart(header, recordBytes);
    for (Entry entry : header.entries()) {
      Variable declared = entry.variable();
      int[] shape = declared.shape().clone();
      long[] strides = ContiguousRuns.strides(shape, entry.width());
      long end = Math.addExact(entry.start(), entry.bytes());
      if (entry.hasRecords()) {
        shape[0] = records;
        strides[0] = recordBytes;
        end = records == 0 ? 0 : Math.addExact(end, Math.multiplyExact(records - 1L, recordBytes));
      }
      if (end > bytes.file().size()) {
        throw FileBytes.cutShort();
      }
      String name = declared.name();
      variables.put(
          name,
          new Variable(name, declared.type(), declared.dimensions(), shape, declared.attributes()));
      elements.put(name, new Strided(bytes, entry.start(), shape, strides, entry.width()));
    }
  }

  private int records(ClassicHeader header, long start, long recordBytes) throws IOException {
    long records = header.records();
    if (records == ClassicHeader.STREAMING) {
      long length = bytes.file().size() - start;
      // Up to three bytes of padding may be missing from the last record, or follow it.
      records = (length + (recordBytes % 4 == 0 ? 3 : 0)) / recordBytes;
      if (length < 0 || length - records * recordBytes > 3) {
        throw FileBytes.cutShort();
      }
    }
    return Limits.check(records, Integer.MAX_VALUE, "records");
  }

  /** A damaged length or offset shows as variables that overlap each other or the header. */
  private static void requireApart(ClassicHeader header, long recordBytes) throws IOException {
    long free = header.length();
    long recordEnd = Long.MAX_VALUE;
    for (Entry entry :
        header.entries().stream().sorted(Comparator.comparingLong(Entry::start)).toList()) {
      if (entry.hasRecords()) {
        recordEnd = Math.min(recordEnd, Math.addExact(entry.start(), recordBytes));
      }
      long end = Math.addExact(entry.start(), entry.bytes());
      if (entry.start() < free || end > recordEnd) {
        throw ClassicHeader.damaged(entry.variable().name() + " overlaps other data");
      }
      free = end;
    }
  }

  @Override
  public String name() {
    return bytes.file().toString();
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
    return elements(variable).numbers(variable, ByteOrder.BIG_ENDIAN, slab);
  }

  @Override
  public void pick(Variable variable, Slab slab, ElementPicker.Picks picks, ElementPicker picker)
      throws IOException {
    picker.stored(elements(variable), variable, ByteOrder.BIG_ENDIAN, slab, picks);
  }

  @Override
  public List<String> strings(Variable variable) throws IOException {
    if (variable.type() != Variable.Type.CHAR) {
      throw new IOException(variable.name() + " does not hold text");
    }
    return Binary.strings(elements(variable).bytes(variable, 1), Binary.stringLength(variable));
  }

  @Override
  public void close() throws IOException {
    bytes.close();
  }

  private ElementLayout elements(Variable variable) {
    return Objects.requireNonNull(elements.get(variable.name()));
  }

  /** Classic NetCDF, with its 64-bit offset and CDF-5 variants. */
  public record Format() implements FileFormat {
    @Override
    public boolean recognises(FileBytes bytes) throws IOException {
      return bytes.signature(0, 4).matches("CDF[\1\2\5]");
    }

    @Override
    public boolean claims(String fileName) {
      return fileName.matches("(?i).*\\.(nc[35]?|cdf5?|netcdf)");
    }

    @Override
    public DataFile open(FileBytes bytes, Storage storage, TableFormat tables) throws IOException {
      return new ClassicFile(bytes);
    }
  }
}
