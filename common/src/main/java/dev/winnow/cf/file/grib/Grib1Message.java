package dev.winnow.cf.file.grib;

import dev.winnow.cf.file.CellMethod;
import dev.winnow.cf.file.FileBytes;
import dev.winnow.cf.file.grib.GribField.Level;
import dev.winnow.cf.file.grib.GribField.Quantity;
import dev.winnow.cf.file.grib.GribField.Values;
import dev.winnow.cf.file.grib.GribField.Vertical;
import dev.winnow.cf.file.grib.GribGrid.Position;
import java.io.IOException;
import java.time.LocalDateTime;
import java.util.List;
import java.util.stream.IntStream;
import ucar.nc2.grib.GribNumbers;
import ucar.nc2.grib.grib1.Grib1DataReader;
import ucar.nc2.grib.grib1.Grib1SectionProductDefinition;
import ucar.unidata.io.InMemoryRandomAccessFile;
import ucar.unidata.io.RandomAccessFile;

/** The headers of one message of GRIB edition 1, which holds one field. */
final class Grib1Message {
  private static final int HAS_GRID = 128;
  private static final int HAS_BITMAP = 64;

  /** ECMWF marks a message too long for three octets by this bit, and counts in units of 120. */
  private static final long LARGE = 0x800000;

  private static final int LARGE_UNIT = 120;

  private final FileBytes bytes;
  private final GribOctets product;
  private final GribOctets grid;
  private final GribOctets data;
  private final long bitmapAt;
  private final long dataAt;
  private final long end;

  Grib1Message(FileBytes bytes, long start) throws IOException {
    this.bytes = bytes;
    long at = start + 8;
    product = new GribOctets(bytes.read(at, length(at)));
    at += product.length();
    grid = new GribOctets(bytes.read(at, (product.at(8) & HAS_GRID) == 0 ? 0 : length(at)));
    bitmapAt = at + grid.length();
    dataAt = bitmapAt + ((product.at(8) & HAS_BITMAP) == 0 ? 0 : length(bitmapAt));
    data = new GribOctets(bytes.read(dataAt, 11));
    long stated = length(start + 4);
    long own = data.unsigned(1, 3);
    end =
        start
            + (stated >= LARGE && own < LARGE_UNIT
                ? (stated - LARGE) * LARGE_UNIT - own + 4
                : stated);
  }

  private long length(long at) throws IOException {
    return new GribOctets(bytes.read(at, 3)).unsigned(1, 3);
  }

  /** Returns the position after its last byte. */
  long end() {
    return end;
  }

  GribField field() throws IOException {
    Grib1SectionProductDefinition header =
        new Grib1SectionProductDefinition(product.bytes().array());
    Quantity quantity =
        GribNames.ofEdition1(product.at(5), product.at(26), product.at(4), product.at(9));
    int indicator = product.at(21);
    long first = product.at(19);
    long second = product.at(20);
    long span = product.unsigned(22, 2) * second;
    long[] steps =
        switch (indicator) {
          case 0 -> new long[] {first, first};
          case 1 -> new long[] {0, 0};
          case 10 -> new long[] {256 * first + second, 256 * first + second};
          case 2, 3, 4 -> new long[] {first, second};
          case 113 -> new long[] {first, first + span};
          case 123 -> new long[] {0, span};
          default -> new long[0];
        };
    LocalDateTime origin =
        LocalDateTime.of(
            100 * (product.at(25) - 1) + product.at(13),
            product.at(14),
            product.at(15),
            product.at(16),
            product.at(17));
    boolean known = steps.length > 0;
    GribGrid points = grid();
    Level level = level();
    return new GribField(
        quantity,
        method(indicator, quantity),
        known ? GribOctets.plus(origin, steps[0], product.at(18), 1) : origin,
        known ? GribOctets.plus(origin, steps[1], product.at(18), 1) : origin,
        level,
        header.isEnsemble() ? header.getPerturbationNumber() : 0,
        level.vertical() == Vertical.HYBRID ? coefficients() : List.of(),
        points,
        known
            ? values(points)
            : Values.refused("GRIB 1's time range indicator " + indicator, GribOctets.CONVERT));
  }

  /** Edition 1 has no code for an extreme, but names such parameters as one. */
  private static CellMethod method(int indicator, Quantity quantity) {
    return switch (indicator) {
      case 0, 1, 10 -> CellMethod.POINT;
      case 3, 113, 123 -> CellMethod.MEAN;
      case 4 -> CellMethod.SUM;
      default -> {
        CellMethod named = CellMethod.named(quantity.description().split(" ", 2)[0]);
        yield named.isExtreme() ? named : CellMethod.OTHER;
      }
    };
  }

  private Level level() {
    int type = product.at(10);
    String name = GribNames.level(1, type);
    double whole = (double) product.unsigned(11, 2);
    double top = product.at(11);
    double bottom = product.isMissing(12, 1) ? top : product.at(12);
    return switch (type) {
      case 100 -> new Level(name, Vertical.PRESSURE, 100 * whole, 100 * whole);
      case 210 -> new Level(GribNames.level(1, 100), Vertical.PRESSURE, whole, whole);
      case 103 -> new Level(name, Vertical.ALTITUDE, whole, whole);
      case 105 -> new Level(name, Vertical.HEIGHT, whole, whole);
      case 109 -> new Level(name, Vertical.HYBRID, whole, whole);
      case 111 -> new Level(name, Vertical.DEPTH, whole / 100, whole / 100);
      case 112 -> new Level(name, Vertical.DEPTH, top / 100, bottom / 100);
      case 160 -> new Level(name, Vertical.DEPTH, whole, whole);
      default -> new Level(name, Vertical.OTHER, whole, whole);
    };
  }

  private List<Double> coefficients() {
    return IntStream.range(0, grid.length() == 0 || grid.isMissing(4, 1) ? 0 : grid.at(4))
        .map(i -> grid.at(5) + 4 * i)
        .mapToObj(
            at ->
                (double)
                    GribNumbers.float4(
                        grid.at(at), grid.at(at + 1), grid.at(at + 2), grid.at(at + 3)))
        .toList();
  }

  private GribGrid grid() {
    int type = grid.length() == 0 ? -1 : grid.at(6);
    if (type != 0 && type != 4) {
      return GribGrid.unsupported(
          switch (type) {
            case -1 -> "a grid that is given only by its number";
            case 3 -> "a Lambert grid";
            case 5 -> "a polar stereographic grid";
            case 10, 14 -> "a rotated grid";
            case 50 -> "spherical harmonics";
            default -> "a grid of GRIB 1's type " + type;
          });
    }
    int rows = (int) grid.unsigned(9, 2);
    boolean reduced = grid.isMissing(7, 2);
    int list = grid.at(5) + (grid.isMissing(4, 1) ? 0 : 4 * grid.at(4));
    return new GribGrid(
        rows,
        reduced ? 0 : (int) grid.unsigned(7, 2),
        IntStream.range(0, reduced ? rows : 0)
            .mapToObj(row -> (int) grid.unsigned(list + 2 * row, 2))
            .toList(),
        type == 4 ? (int) grid.unsigned(26, 2) : 0,
        new Position(grid.signed(11, 3) / 1e3, grid.signed(14, 3) / 1e3),
        new Position(grid.signed(18, 3) / 1e3, grid.signed(21, 3) / 1e3),
        grid.at(28),
        "");
  }

  private Values values(GribGrid points) {
    if ((data.at(4) & 0xd0) != 0) {
      return Values.refused("second-order or spectral packing", GribOctets.REPACK);
    }
    return () -> {
      byte[] bitmap = null;
      if (dataAt > bitmapAt) {
        if (new GribOctets(bytes.read(bitmapAt, 6)).unsigned(5, 2) != 0) {
          throw GribOctets.unsupported(
              "a bitmap that is given only by its number", GribOctets.REPACK);
        }
        bitmap = bytes.read(bitmapAt + 6, dataAt - bitmapAt - 6).array();
      }
      try (RandomAccessFile packed =
          new InMemoryRandomAccessFile("", bytes.read(dataAt, end - dataAt).array())) {
        // As one row in the usual direction, so that the values stay in their stored order.
        return new Grib1DataReader(
                (int) product.signed(27, 2), 0, points.size(), 1, points.size(), 0)
            .getData(packed, bitmap);
      }
    };
  }
}
