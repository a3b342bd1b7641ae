package dev.winnow.cf.field;

import dev.winnow.cf.file.Variable;
import dev.winnow.cf.time.TimeUnits;
import dev.winnow.cf.units.Conversion;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** What a coordinate measures, by chapter 4 of the CF conventions and then by its usual names. */
public enum Role {
  LATITUDE,
  LONGITUDE,
  /** The rows of a projected or rotated grid. */
  Y,
  /** The columns of a projected or rotated grid. */
  X,
  TIME,
  VERTICAL,
  OTHER;

  private static final Pattern NORTH = Pattern.compile("deg(rees?)?[-_ ]?n(orth)?");
  private static final Pattern EAST = Pattern.compile("deg(rees?)?[-_ ]?e(ast)?");
  private static final Pattern WEST_OR_SOUTH =
      Pattern.compile(".*(west|south)|(deg(rees?)?[-_ ]|° ?)[ws]|deg(rees?)?w");
  private static final Pattern DEGREES = Pattern.compile("|(decimal[_ ]|arc_?)?deg.*|°.*");
  private static final Pattern RADIANS = Pattern.compile("rad(ians?)?");
  private static final Pattern LATITUDES =
      Pattern.compile("(nav_|geo|[xtu])?lat(itude)?s?(_[cmtuv]|_rho|_psi)?|gphi[tuvf]");
  private static final Pattern LONGITUDES =
      Pattern.compile("(nav_|geo|[xtu])?lon(g|gitude)?s?(_[cmtuv]|_rho|_psi)?|glam[tuvf]");

  /** The names of ICON and MPAS, whose positions are radians whatever their standard name. */
  private static final Pattern MESH =
      Pattern.compile("[cev]?(lat|lon)|(lat|lon)(g?itude|cell|edge|vertex)");

  private static final Pattern PRESSURE =
      Pattern.compile("[hk]?pa|(hecto)?pascals?|mb|[md]?bars?|(milli|deci)bars?");
  private static final Pattern VERTICAL_STANDARD_NAMES =
      Pattern.compile(
          "air_pressure|sea_water_pressure|altitude|height|depth|model_level_number"
              + "|height_above_\\w+|depth_below_\\w+|(atmosphere|ocean)_\\w+_coordinate(_g\\d)?");
  private static final Pattern VERTICAL_NAMES =
      Pattern.compile(
          "z|z_[tw]|[ipm]?lev(el)?s?\\d*|lev(grnd|soi)|pres(sure)?(_level)?|presnivs|p(full|half)"
              + "|isobaric\\w*|(height|depth)(_?\\d+|[tuvw])?|alt(itude)?|olevel|st_ocean"
              + "|bottom_top(_stag)?");

  /**
   * The form of CF's standard names. Files hold much else in that attribute, which says nothing.
   */
  private static final Pattern STANDARD_NAME =
      Pattern.compile("[a-z0-9]+(_[a-z0-9]+)+|geopotential");

  /** Heights, depths and pressures of something other than the data's own position. */
  private static final Pattern OF_A_FEATURE =
      Pattern.compile(
          "(surface|sea_floor|sea_surface|canopy|water_table|tropopause)_.*"
              + "|.*(cloud_(top|base)|thickness|partial_pressure|vapor_|_at_(mean_)?sea_level).*");

  /** Returns what a variable measures. */
  public static Role of(Variable coordinate) {
    if (!coordinate.type().isNumber()) {
      return OTHER;
    }
    String name = coordinate.name().toLowerCase(Locale.ROOT);
    String units = units(coordinate);
    boolean radians = is(RADIANS, units);
    if (radians && is(MESH, name)) {
      return name.contains("lat") ? LATITUDE : LONGITUDE;
    }
    boolean angle = radians || is(DEGREES, units);
    String standard = coordinate.text("standard_name");
    return switch (standard) {
      case "latitude" -> angle ? LATITUDE : OTHER;
      case "longitude" -> angle ? LONGITUDE : OTHER;
      case "projection_y_coordinate", "grid_latitude" -> Y;
      case "projection_x_coordinate", "grid_longitude" -> X;
      case "time" -> TIME;
      case "forecast_reference_time" -> OTHER;
      default ->
          is(VERTICAL_STANDARD_NAMES, standard)
              ? VERTICAL
              : byUnits(coordinate, name, units, angle);
    };
  }

  /** Returns the factor that turns a latitude or longitude into degrees north or east. */
  public static double degreesPerUnit(Variable coordinate) {
    String units = units(coordinate);
    if (is(RADIANS, units)) {
      return Math.toDegrees(1);
    }
    return is(WEST_OR_SOUTH, units) ? -1 : 1;
  }

  /** Returns whether a variable's units or standard name show that it does not play this role. */
  public boolean isContradictedBy(Variable variable) {
    String standard = variable.text("standard_name");
    String units = variable.text("units");
    boolean otherQuantity =
        is(STANDARD_NAME, standard)
            && !standard.equals(variable.name())
            && (is(OF_A_FEATURE, standard) || !standard.matches("(.*_)?(" + words() + ")(_.*)?"));
    return otherQuantity || hasOtherUnits(units);
  }

  private boolean hasOtherUnits(String units) {
    if (this == LATITUDE || this == LONGITUDE) {
      return !units.isEmpty() && Conversion.between(units, "K").isPresent();
    }
    return !units.isEmpty() && !allows(units) && Conversion.hasDimensions(units);
  }

  /** Returns the words of which a standard name in this role has one. */
  private String words() {
    return switch (this) {
      case LATITUDE -> "lat|latitudes?";
      case LONGITUDE -> "lon|longitudes?";
      case Y, X -> "[xy]|coordinate|index|latitude|longitude|northing|easting|distance";
      case TIME -> "time|date|period";
      default -> "z|lev|levels?|layers?|depths?|heights?|altitude|pressure|vertical|coordinate";
    };
  }

  private boolean allows(String units) {
    if (units.isEmpty()) {
      return false;
    }
    if (this == TIME) {
      return Conversion.between(units, "s").isPresent();
    }
    return Conversion.between(units, "m").isPresent()
        || Conversion.between(units, this == VERTICAL ? "Pa" : "rad").isPresent()
        || (this != VERTICAL && is(WEST_OR_SOUTH, units.toLowerCase(Locale.ROOT)));
  }

  private static Role byUnits(Variable coordinate, String name, String units, boolean angle) {
    if (name.equals("rlat") || name.equals("rlon")) {
      return name.equals("rlat") ? Y : X;
    }
    if (is(NORTH, units) || is(EAST, units)) {
      return is(NORTH, units) ? LATITUDE : LONGITUDE;
    }
    if (angle && (is(LATITUDES, name) || is(LONGITUDES, name))) {
      return (is(LATITUDES, name) ? LATITUDE : LONGITUDE).unlessContradicted(coordinate);
    }
    if (TimeUnits.resembles(units)) {
      return TIME;
    }
    if (!coordinate.text("positive").isEmpty() || is(PRESSURE, units)) {
      // Levels of density have a direction too, but so have fluxes.
      return isAxis(coordinate) ? VERTICAL : VERTICAL.unlessContradicted(coordinate);
    }
    String axis = coordinate.text("axis").toLowerCase(Locale.ROOT);
    return axis.isEmpty() ? byNameAlone(coordinate, name) : byName(axis);
  }

  private static Role byNameAlone(Variable coordinate, String name) {
    Role named = byName(name);
    // One letter is the name of much else, so away from its own dimension it needs units too.
    boolean unsupported =
        name.length() == 1
            && !isAxis(coordinate)
            && (named == TIME || coordinate.rank() > 1)
            && !named.allows(coordinate.text("units"));
    return named == OTHER || unsupported ? OTHER : named.unlessContradicted(coordinate);
  }

  private Role unlessContradicted(Variable variable) {
    return isContradictedBy(variable) ? OTHER : this;
  }

  private static Role byName(String name) {
    return switch (name) {
      case "y" -> Y;
      case "x" -> X;
      case "t", "time" -> TIME;
      default -> is(VERTICAL_NAMES, name) ? VERTICAL : OTHER;
    };
  }

  private static boolean isAxis(Variable variable) {
    return variable.dimensions().equals(List.of(variable.name()));
  }

  private static String units(Variable coordinate) {
    return coordinate.text("units").toLowerCase(Locale.ROOT);
  }

  private static boolean is(Pattern pattern, String text) {
    return pattern.matcher(text).matches();
  }
}
