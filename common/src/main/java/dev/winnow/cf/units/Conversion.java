package dev.winnow.cf.units;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import ucar.units.Converter;
import ucar.units.Unit;
import ucar.units.UnitException;
import ucar.units.UnitFormatManager;
import ucar.units.UnknownUnit;

/** A linear conversion from one unit to another. */
public record Conversion(double scale, double offset) {
  /** Leaves values as they are. */
  public static final Conversion NONE = new Conversion(1, 0);

  /** A run of letters, other than the e of 1e-3. */
  private static final Pattern WORD = Pattern.compile("(?![eE][-+]?\\d)[A-Za-z_]+");

  /** Parts per thousand at sea or per trillion in the air, and tons of 907 or 1000 kg. */
  private static final Set<String> AMBIGUOUS = Set.of("ppt", "ton", "tons");

  /** The same few pairs are asked for at every read of every member. */
  private static final Map<List<String>, Optional<Conversion>> KNOWN = new ConcurrentHashMap<>();

  /** Returns the conversion between two spellings of units, if they measure the same thing. */
  public static Optional<Conversion> between(String from, String to) {
    return KNOWN.computeIfAbsent(
        List.of(from, to), pair -> between(Spelling.of(from), Spelling.of(to)));
  }

  private static Optional<Conversion> between(Spelling source, Spelling target) {
    if (!source.agreesWith(target)) {
      return Optional.empty();
    }
    if (source.udunits().equals(target.udunits())) {
      return Optional.of(NONE);
    }
    Optional<Conversion> saline = Salinity.bySpelling(source, target);
    if (saline.isPresent()) {
      return saline;
    }
    List<Conversion> possible =
        source.readings().stream()
            .flatMap(from -> target.readings().stream().flatMap(to -> derive(from, to).stream()))
            .toList();
    return possible.stream().findFirst().filter(first -> possible.stream().allMatch(first::isNear));
  }

  /** Returns whether units are known, and of something with dimensions, unlike 1 or level. */
  public static boolean hasDimensions(String units) {
    String udunits = Spelling.of(units).udunits();
    return !udunits.isEmpty()
        && parse(udunits).isPresent()
        && unknownWords(udunits).isEmpty()
        && derive(udunits, "1").isEmpty();
  }

  /** Returns whether units are a rate per month, whose length UDUNITS takes as a twelfth year. */
  public static boolean isPerMonth(String units) {
    return Spelling.of(units).udunits().matches("(?i).*(/months?|[ .]months?\\^?-1)(?![a-z]).*");
  }

  public double apply(double value) {
    return value * scale + offset;
  }

  private boolean isNear(Conversion other) {
    return Math.abs(scale - other.scale) <= 1e-9 * Math.abs(scale);
  }

  static Optional<Conversion> derive(String from, String to) {
    // The library finds a prefix in any word, so that Particles would be 1e27 times particles.
    if (!unknownWords(from).equals(unknownWords(to))) {
      return Optional.empty();
    }
    return parse(from).flatMap(source -> parse(to).flatMap(target -> derive(source, target)));
  }

  private static Optional<Conversion> derive(Unit source, Unit target) {
    try {
      // The library also converts between reciprocals, such as m/s and s/m.
      if (!source.getDerivedUnit().getDimension().equals(target.getDerivedUnit().getDimension())) {
        return Optional.empty();
      }
      Converter converter = source.getConverterTo(target);
      double offset = converter.convert(0.0);
      // A long baseline keeps the offset's rounding out of the slope.
      double baseline = 0x1p60;
      double scale = (converter.convert(baseline) - offset) / baseline;
      boolean straight =
          Math.abs(converter.convert(1.0) - offset - scale) <= 1e-9 * (scale + Math.abs(offset));
      return straight && Double.isFinite(scale)
          ? Optional.of(new Conversion(scale, offset))
          : Optional.empty();
    } catch (UnitException | RuntimeException e) {
      return Optional.empty();
    }
  }

  /** Returns the words that have no one known meaning, and so can only cancel with themselves. */
  private static Set<String> unknownWords(String udunits) {
    return WORD.matcher(udunits)
        .results()
        .map(MatchResult::group)
        .filter(
            word -> AMBIGUOUS.contains(word) || parse(word).filter(Conversion::isKnown).isEmpty())
        .collect(Collectors.toSet());
  }

  private static boolean isKnown(Unit unit) {
    return Arrays.stream(unit.getDerivedUnit().getDimension().getFactors())
        .noneMatch(factor -> factor.getBase() instanceof UnknownUnit);
  }

  // The library has one parser, which keeps state.
  private static synchronized Optional<Unit> parse(String udunits) {
    try {
      return Optional.ofNullable(UnitFormatManager.instance().parse(udunits));
    } catch (UnitException | RuntimeException | ucar.units.TokenMgrError e) {
      return Optional.empty();
    }
  }
}
