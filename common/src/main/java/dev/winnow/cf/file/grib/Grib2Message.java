package dev.winnow.cf.file.grib;

import dev.winnow.base.Text;
import dev.winnow.cf.file.CellMethod;
import dev.winnow.cf.file.FileBytes;
import dev.winnow.cf.file.grib.GribField.Level;
import dev.winnow.cf.file.grib.GribField.Values;
import dev.winnow.cf.file.grib.GribField.Vertical;
import dev.winnow.cf.file.grib.GribGrid.Position;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The headers of one message of GRIB edition 2, which may hold several fields. */
final class Grib2Message {
  private static final int ORIGIN = 1;
  private static final int GRID = 3;
  private static final int PRODUCT = 4;
  private static final int PACKING = 5;
  private static final int BITMAP = 6;
  private static final int DATA = 7;
  private static final int SAME_BITMAP = 254;

  /** The product templates that are read, and the octet at which each gives an interval's end. */
  private static final Map<Integer, Integer> INTERVAL_AT = Map.of(0, 0, 1, 0, 8, 35, 11, 38);

  private final FileBytes bytes;
  private final int discipline;
  private final long start;
  private final long end;
  private final GribOctets[] sections = new GribOctets[PACKING + 1];

  /** Where a section lies. */
  private record Extent(long at, long length) {}

  Grib2Message(FileBytes bytes, long start) throws IOException {
    GribOctets indicator = new GribOctets(bytes.read(start, 16));
    this.bytes = bytes;
    this.start = start;
    discipline = indicator.at(7);
    end = start + indicator.unsigned(9, 8);
  }

  /** Returns the position after its last byte. */
  long end() {
    return end;
  }

  /** Each section holds for the fields that follow, until it is given again. */
  List<GribField> fields() throws IOException {
    List<GribField> fields = new ArrayList<>();
    Extent bitmap = new Extent(0, 0);
    Extent lastGiven = bitmap;
    for (long at = start + 16; at < end - 4; ) {
      GribOctets head = new GribOctets(bytes.read(at, 6));
      Extent here = new Extent(at, head.unsigned(1, 4));
      int number = head.at(5);
      if (here.length() < 5 || at + here.length() > end - 4 || number > DATA) {
        throw new IOException(Text.format("its GRIB section at byte %,d is damaged", at));
      }
      if (number == DATA) {
        fields.add(field(bitmap, here));
      } else if (number == BITMAP) {
        bitmap = head.at(6) == SAME_BITMAP ? lastGiven : here;
        lastGiven = head.at(6) == Grib2Packing.NO_BITMAP ? lastGiven : bitmap;
      } else {
        sections[number] = new GribOctets(bytes.read(at, here.length()));
      }
      at += here.length();
    }
    return fields;
  }

  private GribField field(Extent bitmap, Extent data) throws IOException {
    if (IntStream.of(ORIGIN, GRID, PRODUCT, PACKING).anyMatch(one -> sections[one] == null)) {
      throw new IOException(Text.format("its GRIB message at byte %,d lacks a section", start));
    }
    GribOctets product = sections[PRODUCT];
    int template = (int) product.unsigned(8, 2);
    LocalDateTime origin = sections[ORIGIN].date(13);
    GribGrid grid = grid(sections[GRID]);
    Integer interval = INTERVAL_AT.get(template);
    if (interval == null) {
      String name = "var" + discipline + "_" + product.at(10) + "_" + product.at(11);
      return new GribField(
          new GribField.Quantity(List.of(name), "", ""),
          CellMethod.POINT,
          origin,
          origin,
          new Level("template" + template, Vertical.OTHER, 0, 0),
          0,
          List.of(),
          grid,
          Values.refused("GRIB 2's product template 4." + template, GribOctets.CONVERT));
    }
    LocalDateTime from = GribOctets.plus(origin, product.signed(19, 4), product.at(18), 2);
    int statistic = interval == 0 ? -1 : product.at(interval + 12);
    Level level = level(product);
    return new GribField(
        GribNames.ofEdition2(discipline, sections[ORIGIN], product, level.from(), statistic),
        method(statistic),
        from,
        interval == 0 ? from : product.date(interval),
        level,
        template == 1 || template == 11 ? product.at(36) : 0,
        level.vertical() == Vertical.HYBRID ? coefficients(product) : List.of(),
        grid,
        values(sections[PACKING], bitmap, data, grid));
  }

  private static CellMethod method(int statistic) {
    return switch (statistic) {
      case -1 -> CellMethod.POINT;
      case 0 -> CellMethod.MEAN;
      case 1 -> CellMethod.SUM;
      case 2 -> CellMethod.MAXIMUM;
      case 3 -> CellMethod.MINIMUM;
      default -> CellMethod.OTHER;
    };
  }

  private static Level level(GribOctets product) {
    int type = product.at(23);
    double from = product.isMissing(25, 4) ? 0 : scaled(product, 24);
    boolean layer = product.at(29) == type && !product.isMissing(31, 4);
    Vertical vertical =
        switch (type) {
          case 100 -> Vertical.PRESSURE;
          case 102 -> Vertical.ALTITUDE;
          case 103 -> Vertical.HEIGHT;
          case 105 -> layer ? Vertical.OTHER : Vertical.HYBRID;
          case 106, 160 -> Vertical.DEPTH;
          default -> Vertical.OTHER;
        };
    return new Level(
        GribNames.level(2, type) + (layer ? "_layer" : ""),
        vertical,
        from,
        layer ? scaled(product, 30) : from);
  }

  private static double scaled(GribOctets product, int at) {
    int scale = product.isMissing(at, 1) ? 0 : (int) product.signed(at, 1);
    return BigDecimal.valueOf(product.signed(at + 1, 4), scale).doubleValue();
  }

  /** They end the section, in IEEE's single precision. */
  private static List<Double> coefficients(GribOctets product) {
    int count = (int) product.unsigned(6, 2);
    return IntStream.range(0, count)
        .mapToObj(i -> (double) product.bytes().getFloat(product.length() - 4 * (count - i)))
        .toList();
  }

  private static GribGrid grid(GribOctets grid) {
    int template = (int) grid.unsigned(13, 2);
    if (template != 0 && template != 40) {
      return GribGrid.unsupported(
          switch (template) {
            case 1, 41 -> "a rotated grid";
            case 20 -> "a polar stereographic grid";
            case 30 -> "a Lambert grid";
            case 50 -> "spherical harmonics";
            case 101 -> "an unstructured grid";
            default -> "a grid of GRIB 2's template 3." + template;
          });
    }
    boolean usual = grid.unsigned(39, 4) == 0 || grid.isMissing(39, 4) || grid.isMissing(43, 4);
    double perDegree = usual ? 1e6 : (double) grid.unsigned(43, 4) / grid.unsigned(39, 4);
    int rows = (int) grid.unsigned(35, 4);
    int width = grid.at(11);
    return new GribGrid(
        rows,
        width > 0 ? 0 : (int) grid.unsigned(31, 4),
        IntStream.range(0, width > 0 ? rows : 0)
            .mapToObj(row -> (int) grid.unsigned(73 + width * row, width))
            .toList(),
        template == 40 ? (int) grid.unsigned(68, 4) : 0,
        new Position(grid.signed(47, 4) / perDegree, grid.signed(51, 4) / perDegree),
        new Position(grid.signed(56, 4) / perDegree, grid.signed(60, 4) / perDegree),
        grid.at(72),
        "");
  }

  private Values values(GribOctets packing, Extent bitmap, Extent data, GribGrid grid) {
    return () ->
        Grib2Packing.spread(
            Grib2Packing.unpack(packing, bytes.read(data.at() + 5, data.length() - 5).array()),
            new GribOctets(bytes.read(bitmap.at(), bitmap.length())),
            grid.size());
  }
}
