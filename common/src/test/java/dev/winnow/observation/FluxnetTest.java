package dev.winnow.observation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.collocate.Trial;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The units are those of the FLUXNET2015 FULLSET list of variables. */
class FluxnetTest {
  @ParameterizedTest
  @CsvSource({
    "NEE_VUT_REF_NIGHT, 2004, umol m-2 s-1, NIGHT == 1",
    "NEE_CUT_25_DAY, 200401, umol m-2 s-1, NIGHT == 0",
    "NEE_VUT_REF_DAY_RANDUNC, 20040101, umol m-2 s-1, NIGHT == 0",
    "NEE_VUT_REF_NIGHT_SD, 20040101, umol m-2 s-1, NIGHT == 1",
    "TA_F_NIGHT, 20040101, degC, NIGHT == 1",
    "TA_F_DAY_SD, 20040101, , NIGHT == 0",
    "GPP_DT_VUT_REF, 200401, g m-2 day-1, ",
    "NEE_VUT_REF_JOINTUNC, 2004, g m-2 yr-1, ",
    "RECO_SR_N, 2004, , ",
    "LE_CORR_25, 2004, W m-2, ",
    "P_F, 200401, mm day-1, ",
    "NIGHT_D, 20040101, , ",
    "GPP [kg m-2 s-1], 2004, kg m-2 s-1, "
  })
  void knowsAColumnsUnitsAndHours(
      String heading, String stamp, String units, String remedy, @TempDir Path folder) {
    Sets sets = new Sets(folder);
    Path file = sets.write("FLX_FI-Hyy_FLUXNET2015.csv", "TIMESTAMP," + heading, stamp + ",2");
    Trial trial = sets.trial(file, heading.split(" ")[0]);
    assertThat(trial.frames.get(0).units()).isEqualTo(units);
    assertThat(trial.warnings)
        .hasSize(remedy == null ? 0 : 1)
        .allMatch(warning -> warning.contains("keep: " + remedy));
  }
}
