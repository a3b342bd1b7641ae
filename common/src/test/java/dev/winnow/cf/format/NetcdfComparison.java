package dev.winnow.cf.format;

import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.file.Slab;
import dev.winnow.cf.file.Variable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import ucar.nc2.NetcdfFile;

/** Counts the files that Winnow and NetCDF-Java each read whole, for benchmarks/libraries.py. */
public final class NetcdfComparison {
  private static final Storage STORAGE = new Storage();

  private NetcdfComparison() {}

  private interface Reader {
    void read(Path file) throws IOException;
  }

  /** Takes folders, which are searched for files named *.nc. */
  public static void main(String[] folders) throws IOException {
    List<Path> files = new ArrayList<>();
    for (String folder : folders) {
      try (Stream<Path> all = Files.walk(Path.of(folder))) {
        all.filter(path -> path.toString().matches(".*\\.nc4?")).sorted().forEach(files::add);
      }
    }
    count("Winnow", files, NetcdfComparison::byWinnow);
    count("NetCDF-Java", files, NetcdfComparison::byLibrary);
  }

  private static void count(String name, List<Path> files, Reader reader) {
    int read = 0;
    for (Path file : files) {
      try {
        reader.read(file);
        read++;
      } catch (IOException | RuntimeException | AssertionError e) {
        System.out.printf("  %s fails on %s: %.100s%n", name, file.getFileName(), e);
      }
    }
    System.out.printf("%s reads %d of %d files.%n", name, read, files.size());
  }

  private static void byWinnow(Path path) throws IOException {
    try (DataFile file =
        FileFormats.open(STORAGE, STORAGE.find(Location.of(path.toString())).orElseThrow())) {
      for (Variable variable : file.variables().values()) {
        for (long at = 0; variable.type().isNumber() && at < variable.size(); ) {
          at += file.values(variable, Slab.from(at, variable.shape(), Slab.LIMIT)).length;
        }
      }
    }
  }

  private static void byLibrary(Path path) throws IOException {
    NetcdfFile file = NetcdfFile.open(path.toString());
    try {
      for (var variable : file.getVariables()) {
        if (variable.getDataType().isNumeric()) {
          variable.read();
        }
      }
    } finally {
      file.close();
    }
  }
}
