package dev.winnow.cf.projection;

import dev.winnow.cf.file.Variable;
import java.io.Serializable;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A file's CF grid mapping, from which its projection is made.
 *
 * @param name its {@code grid_mapping_name}, or an empty string
 * @param parameters its numbers, with lengths in metres; a second value's key ends in " 2"
 * @param figure its words on the Earth's figure, in lower case
 */
public record GridMapping(String name, Map<String, Double> parameters, String figure)
    implements Serializable {
  public static final GridMapping NONE = new GridMapping("", Map.of(), "");
  public static final String ROTATED = "rotated_latitude_longitude";

  private static final String ORIGIN = "latitude_of_projection_origin";
  private static final String PARALLEL = "standard_parallel";
  private static final String SCALE = "scale_factor_at_projection_origin";
  private static final Pattern WKT_FIGURE =
      Pattern.compile("(?:spheroid|ellipsoid)\\[\"[^\"]*\", *(\\d+\\.?\\d*), *(\\d+\\.?\\d*)");

  /**
   * Reads a grid mapping variable.
   *
   * @param unit the metres in one unit of the grid's axes, which false origins share
   */
  public static GridMapping of(Variable mapping, double unit) {
    Map<String, Double> numbers = new TreeMap<>();
    mapping
        .attributes()
        .forEach(
            (key, attribute) -> {
              double[] values = numbers(attribute);
              for (int i = 0; i < values.length && !key.startsWith("_"); i++) {
                numbers.put(i == 0 ? key : key + " " + (i + 1), metric(key, values[i], unit));
              }
            });
    Matcher wkt = WKT_FIGURE.matcher(words(mapping, "crs_wkt") + words(mapping, "spatial_ref"));
    if (wkt.find() && !numbers.containsKey("semi_major_axis")) {
      numbers.put("semi_major_axis", Double.valueOf(wkt.group(1)));
      numbers.put("inverse_flattening", Double.valueOf(wkt.group(2)));
    }
    String figure = words(mapping, "reference_ellipsoid_name") + words(mapping, "ellipsoid");
    return new GridMapping(words(mapping, "grid_mapping_name"), numbers, figure);
  }

  /** Returns the projection, if it is of a known kind and none of its parameters is missing. */
  public Optional<Projection> projection() {
    boolean rotated = name.equals(ROTATED);
    double meridian =
        rotated
            ? number("grid_north_pole_longitude") + 180
            : number(
                "straight_vertical_longitude_from_pole",
                "longitude_of_central_meridian",
                "longitude_of_projection_origin");
    double prime = parameters.getOrDefault("longitude_of_prime_meridian", 0.0);
    double easting =
        parameters.getOrDefault(rotated ? "north_pole_grid_longitude" : "false_easting", 0.0);
    double northing = rotated ? 0 : parameters.getOrDefault("false_northing", 0.0);
    // A missing parameter is NaN, which spreads to every result.
    return Optional.ofNullable(centred(ellipsoid()))
        .<Projection>map(centred -> new Shifted(centred, meridian + prime, easting, northing))
        .filter(map -> Double.isFinite(map.forward(10, meridian + prime).y()));
  }

  /** Returns whether nothing that both say differs. */
  public boolean agreesWith(GridMapping other) {
    return (name.isEmpty() || other.name.isEmpty() || name.equals(other.name))
        && parameters.entrySet().stream().allMatch(other::allows);
  }

  private boolean allows(Map.Entry<String, Double> parameter) {
    double value = parameter.getValue();
    double difference = parameters.getOrDefault(parameter.getKey(), value) - value;
    if (parameter.getKey().contains("longitude")) {
      difference = Math.IEEEremainder(difference, 360);
    }
    return !(Math.abs(difference) > 1e-5 * Math.max(1, Math.abs(value)));
  }

  private @Nullable Projection centred(Ellipsoid earth) {
    double origin = number(ORIGIN);
    double first = number(PARALLEL);
    double second = number(PARALLEL + " 2", PARALLEL);
    return switch (name) {
      case ROTATED -> new RotatedPole(90 - number("grid_north_pole_latitude"));
      case "lambert_conformal_conic" -> ConformalCone.lambert(earth, origin, first, second);
      case "albers_conical_equal_area" -> Albers.of(earth, origin, first, second);
      case "lambert_azimuthal_equal_area" -> LambertAzimuthal.of(earth, origin);
      case "polar_stereographic" -> polar(earth);
      case "stereographic" -> Math.abs(origin) == 90 ? polar(earth) : null;
      case "mercator" ->
          new Mercator(
              earth, Double.isNaN(first) ? earth.a() * number(SCALE) : earth.parallel(first));
      case "transverse_mercator" ->
          TransverseMercator.of(earth, origin, number("scale_factor_at_central_meridian", SCALE));
      default -> null;
    };
  }

  private Projection polar(Ellipsoid earth) {
    double pole = Math.signum(number(ORIGIN, PARALLEL));
    return parameters.containsKey(PARALLEL)
        ? ConformalCone.polar(earth, pole, number(PARALLEL), 1)
        : ConformalCone.polar(earth, pole, 90, number(SCALE));
  }

  private Ellipsoid ellipsoid() {
    double major = number("earth_radius", "semi_major_axis");
    if (Double.isNaN(major)) {
      boolean usual = figure.matches("(wgs[ _]?(19)?84|grs[ _]?(19)?80)*");
      return usual ? Ellipsoid.WGS84 : new Ellipsoid(Double.NaN, 0);
    }
    double inverse = number("inverse_flattening");
    double minor = parameters.getOrDefault("semi_minor_axis", major);
    double flattening = inverse > 1 ? 1 / inverse : 1 - minor / major;
    return Ellipsoid.flattened(major, parameters.containsKey("earth_radius") ? 0 : flattening);
  }

  /** Returns the first of these parameters that is given, or NaN. */
  private double number(String... keys) {
    for (String key : keys) {
      Double value = parameters.get(key);
      if (value != null) {
        return value;
      }
    }
    return Double.NaN;
  }

  /** Files stray from CF's units here, but only one reading of each length fits on the Earth. */
  private static double metric(String key, double value, double unit) {
    if (key.startsWith("false_")) {
      return Math.abs(value * unit) < 1e8 ? value * unit : value;
    }
    return key.matches("earth_radius|semi_m...r_axis") && value < 1e4 ? value * 1000 : value;
  }

  private static double[] numbers(Variable.Attribute attribute) {
    String text = attribute.text().strip();
    return text.matches("[-+]?\\d+\\.?\\d*")
        ? new double[] {Double.parseDouble(text)}
        : attribute.numbers();
  }

  private static String words(Variable mapping, String attribute) {
    return mapping.text(attribute).toLowerCase(Locale.ROOT);
  }
}
