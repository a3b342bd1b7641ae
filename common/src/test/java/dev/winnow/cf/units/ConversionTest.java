package dev.winnow.cf.units;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The expected values follow from the SI definitions. */
class ConversionTest {
  @ParameterizedTest
  @CsvSource({
    "K, degC, 300, 26.85",
    "degrees C, K, 20, 293.15",
    "degF, Celsius, 212, 100",
    "hPa, Pa, 850, 85000",
    "mb, Pa, 850, 85000",
    "kg m-2 s-1, g/m2/day, 1, 86400000",
    "kg m**-3, µg m-3, 1e-9, 1",
    "1, %, 0.25, 25",
    "mol mol-1, ppm, 4e-4, 400",
    "1e-9, ppb, 3, 3",
    "km/h, m s-1, 36, 10",
    "m year-1, m/yr, 7, 7",
    "m a-1, m/yr, 7, 7",
    "mm/d, mm/hr, 24, 1",
    "Mg, kg, 1, 1000",
    "mg, kg, 1, 1e-6",
    "W/m^2, mW m-2, 1, 1000",
    "kg m-2 s-1, gC m-2 d-1, 1, 86400000",
    "kg C, g(C), 1, 1000",
    "PgC/yr, Gt C y-1, 2, 2",
    "kgC ha-1, gC/m^2, 10, 1",
    "mol m-2 s-1, µmolCO2 m-2 s-1, 1, 1e6",
    "umol CO2 m-2s-1, nmolCO2 m⁻² s⁻¹, 1, 1000",
    "umol mol-1, ppb, 1, 1000",
    "ppmv, µmolCO2 mol-1, 400, 400",
    "mm H2O/s, mm/day, 1, 86400",
    "percent, 1, 50, 0.5",
    "deg C, K, 0, 273.15",
    "Meters, km, 500, 0.5",
    "meters per second, cm s^{-1}, 1, 100",
    "Wm-2, W/m2, 3, 3",
    "g/kg, kg kg-1, 5, 0.005",
    "1e-3, PSU, 35, 35",
    "psu, psu, 35, 35",
    "psu, 1, 35, 35",
    "g/kg, PSS-78, 35, 35",
    "ppt, 0.001, 35, 35",
    "kg/kg, psu, 0.035, 35",
    "PSU meter second-1, psu cm/s, 1, 100",
    // JULES's variable_metadata.inc
    "kg m-2 per 360days, g m-2 day-1, 0.36, 1",
    "10^-9 kg m-2 s-1, ug m-2 s-1, 1, 1",
    // CLM's history fields
    "gC/m^2/s, kg m-2 d-1, 1, 86.4",
    "umol H20/m2/s, mol m-2 s-1, 1e6, 1",
    "proportion, %, 0.5, 50",
    "mm3/mm3, m3 m-3, 0.3, 0.3",
    // NEMO's and PISCES's field definitions
    "gChl/m3, ug/L, 1, 1000",
    "mmol-Fe/m3/s, nM/day, 1, 86400000",
    "molC/m2/s, umolCO2 m-2 s-1, 1, 1e6",
    "uatm, Pa, 400, 40.53",
    "degC/m, K/km, 1, 1000",
    "Sv, m3 s-1, 17, 17e6",
    // ROMS's varinfo
    "millimole_nitrogen meter-3, uM, 5, 5",
    "millimole_N03 meter-3, umol N/L, 5, 5",
    "milligrams_chlorophyll meter-3, kg m-3, 1, 1e-6",
    "milliequivalents meter-3, mol m-3, 2300, 2.3",
    "nondimensional, 1, 1, 1",
    // Run together, or with a number below the line
    "kg/m2s, g/m2d, 1, 86400000",
    "kg/m2 s, kg m-2 s-1, 1, 1",
    "W/m2 s, J m-2, 1, 1",
    "mmol/m^3 cm/s, mol m-2 s-1, 1, 1e-5",
    "gCm-2d-1, kg m-2 d-1, 1000, 1",
    "ms-1, cms-1, 1, 100",
    "m2s-1, cm2s-1, 1, 1e4",
    "mm.day-1, cm/day, 10, 1",
    "mm/3hr, mm/day, 1, 8",
    "mm 30min-1, mm/h, 1, 2",
    "K/100m, K/km, 0.65, 6.5",
    "1/100 mm, mm, 100, 1",
    "deg C/day, K/h, 24, 1",
    "W/M2, W m-2, 1, 1",
    "mb/day, Pa/h, 24, 100",
    "ktC/yr, Gg/yr, 1, 1",
    "kt, km/h, 1, 1.852",
    // Counts. The Dobson unit is that of udunits2, and 10 µm of gas at standard conditions.
    "'#/cm3', m-3, 1, 1e6",
    "molec/cm3, '#/cm3', 1, 1",
    "molecules cm-2, mol m-2, 6.02214076e19, 1",
    "DU, mol m-2, 300, 0.13386",
    "m, Dobson units, 0.003, 300",
    "µmolPhoton m-2 s-1, einstein m-2 day-1, 1000, 86.4",
    "cells/mL, cells/L, 1, 1000"
  })
  void converts(String from, String to, double value, double expected) {
    assertThat(Conversion.between(from, to).orElseThrow().apply(value))
        .isCloseTo(expected, withinPercentage(1e-10));
  }

  @ParameterizedTest
  @CsvSource({
    "K, m",
    "kg m-2 s-1, mm/day",
    "m/s, s/m",
    "psu, mol/mol",
    "gC m-2, kgN m-2",
    "m, ?!",
    "gC m-2, gCO2 m-2",
    "kg m-2, gCO2 m-2",
    "umolCO2 m-2 s-1, gC m-2 d-1",
    "kg kg-1, ppm",
    "kg/kg, mol mol-1",
    "m3 m-3, kg kg-1",
    "PPM, kg/kg",
    "Sv, J/kg",
    "uM, m",
    "molCH4 m-2, molCO2 m-2",
    "kg/m2 s, g/m2 day",
    "tons/ha, kg m-2",
    "Plankters/L, plankters/L",
    "ppt, 1"
  })
  void refusesUnitsOfAnotherKind(String from, String to) {
    assertThat(Conversion.between(from, to)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"1", "1e-3", "0.001", "psu", "PSU", "PSS-78", "ppt", "g/kg", "g kg-1", "‰"})
  void aSalinityOf35Stays35(String units) {
    for (String other : List.of("1", "1.e-3", "psu", "ppt", "gram/kilogram")) {
      assertThat(Salinity.between(units, other)).contains(Conversion.NONE);
      assertThat(Salinity.between(other, units)).contains(Conversion.NONE);
    }
    assertThat(Salinity.between("kg kg-1", units)).contains(new Conversion(1000, 0));
  }
}
