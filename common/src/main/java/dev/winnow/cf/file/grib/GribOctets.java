package dev.winnow.cf.file.grib;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.LocalDateTime;

/** One section of a GRIB message. Its octets count from 1, as the WMO's manual counts them. */
record GribOctets(ByteBuffer bytes) {
  static final String REPACK = "convert it with grib_set -r -s packingType=grid_simple";
  static final String CONVERT = "convert it to NetCDF, as with cdo -f nc copy";

  static IOException unsupported(String what, String remedy) {
    return new IOException("it has " + what + ", which Winnow does not read; " + remedy);
  }

  int length() {
    return bytes.limit();
  }

  int at(int octet) {
    return bytes.get(octet - 1) & 0xff;
  }

  long unsigned(int first, int count) {
    long value = 0;
    for (int i = 0; i < count; i++) {
      value = (value << 8) | at(first + i);
    }
    return value;
  }

  /** GRIB stores a sign bit and a magnitude. */
  long signed(int first, int count) {
    long sign = 1L << (8 * count - 1);
    long value = unsigned(first, count);
    return value >= sign ? sign - value : value;
  }

  /** Returns whether every bit is set, which marks a missing number. */
  boolean isMissing(int first, int count) {
    return unsigned(first, count) == (1L << (8 * count)) - 1;
  }

  /** Reads a date of edition 2: two octets of year, then one each from month to second. */
  LocalDateTime date(int first) {
    return LocalDateTime.of(
        (int) unsigned(first, 2),
        at(first + 2),
        at(first + 3),
        at(first + 4),
        at(first + 5),
        at(first + 6));
  }

  /**
   * Adds so many of a unit of time, as code table 4 of edition 1 or 4.4 of edition 2 numbers it.
   */
  static LocalDateTime plus(LocalDateTime time, long count, int unit, int edition)
      throws IOException {
    return switch (edition == 2 && unit == 13 ? 254 : unit) {
      case 0 -> time.plusMinutes(count);
      case 1 -> time.plusHours(count);
      case 2 -> time.plusDays(count);
      case 3 -> time.plusMonths(count);
      case 4 -> time.plusYears(count);
      case 10 -> time.plusHours(3 * count);
      case 11 -> time.plusHours(6 * count);
      case 12 -> time.plusHours(12 * count);
      case 13 -> time.plusMinutes(15 * count);
      case 14 -> time.plusMinutes(30 * count);
      case 254 -> time.plusSeconds(count);
      default -> throw unsupported("times in GRIB's unit " + unit, CONVERT);
    };
  }
}
