package dev.winnow.cf.field;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.cf.file.Variable;
import dev.winnow.cf.file.Variable.Attribute;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RoleTest {
  @ParameterizedTest
  @CsvSource({
    "T, lat lon, K, air_temperature, OTHER",
    "t, obs, degC, '', OTHER",
    "T, obs, '', '', OTHER",
    "T, T, K, '', OTHER",
    "time, obs, 1, age_of_sea_ice, OTHER",
    "t, t, '', '', TIME",
    "T, T, months since 1960-01-01, '', TIME",
    "time, obs, YYYYMMDD, '', TIME",
    "time, time, days, Time, TIME",
    "z, lat lon, m**2 s**-2, '', OTHER",
    "z, obs, '', geopotential, OTHER",
    "z, obs, m, '', VERTICAL",
    "lev, lev, level, '', VERTICAL",
    "presnivs, presnivs, Pa, Vertical levels, VERTICAL",
    "pres, obs, Pa, surface_air_pressure, OTHER",
    "depth, lat lon, m, sea_floor_depth_below_geoid, OTHER",
    "height, obs, m, sea_surface_wave_significant_height, OTHER",
    "height, obs, m, geopotential_height, VERTICAL",
    "y, obs, kg m-2, '', OTHER",
    "y, lat lon, '', '', OTHER",
    "x, x, km, '', X",
    "x, j i, m, '', X",
    "lat, obs, '', surface_upward_latent_heat_flux, OTHER",
    "tlat, obs, degC, '', OTHER",
    "lat, obs, degrees, grid_latitude_at_cell_center, LATITUDE",
    "lon, obs, degrees W, '', LONGITUDE"
  })
  void aNameCountsUnlessUnitsOrAStandardNameContradictIt(
      String name, String dimensions, String units, String standardName, Role role) {
    assertThat(Role.of(variable(name, dimensions, units, standardName))).isEqualTo(role);
  }

  @ParameterizedTest
  @CsvSource({"degrees_west, -1", "degrees_W, -1", "deg S, -1", "degrees, 1", "degrees_east, 1"})
  void westAndSouthAreNegative(String units, double factor) {
    assertThat(Role.degreesPerUnit(variable("lon", "obs", units, ""))).isEqualTo(factor);
  }

  private static Variable variable(String name, String along, String units, String standardName) {
    List<String> dimensions = List.of(along.split(" "));
    return new Variable(
        name,
        Variable.Type.FLOAT,
        dimensions,
        new int[dimensions.size()],
        Map.of("units", text(units), "standard_name", text(standardName)));
  }

  private static Attribute text(String text) {
    return new Attribute(Variable.Type.STRING, text, new double[0]);
  }
}
