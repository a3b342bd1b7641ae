package dev.winnow.observation;

import static dev.winnow.observation.Column.ERROR;
import static dev.winnow.observation.Column.LAT;
import static dev.winnow.observation.Column.LON;
import static dev.winnow.observation.Column.OBSERVED;
import static dev.winnow.observation.Column.PRESSURE;
import static dev.winnow.observation.Column.START;
import static dev.winnow.observation.Column.TIME;
import static dev.winnow.observation.Sets.dates;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.collocate.Trial;
import dev.winnow.fixture.Fixtures;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What headings and cells declare of positions, errors and sites. The tables are synthetic. */
class TableColumnsTest {
  private static final Path TABLES = Fixtures.project("common/src/test/resources/tables");
  private static final String BIF = "SITE_ID,GROUP_ID,VARIABLE_GROUP,VARIABLE,DATAVALUE";

  private Sets sets;

  @BeforeEach
  void start(@TempDir Path folder) {
    sets = new Sets(folder);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          lat (degS);lon (degW) | 20.5;60.25
          Latitude (°S);Longitude (°W) | 20.5;60.25
          lat [degrees_south];lon [degrees west] | 20.5;60.25
          lat（degS）;lon［degW］ | 20.5;60.25
          lat_S;longitude_degW | 20.5;60.25
          Latitude South;Longitude °W | 20.5;60.25
          lat (positive south);lon (east negative, west positive) | 20.5;60.25
          lat (degrees);lon (degs) | -20.5;-60.25
          lat (degs);lon (degrees east -180 to 180) | -20.5;-60.25
          lat (N/S);lon (west is negative) | -20.5;-60.25
          lat (north and negative for south);lon (+E, -W) | -20.5;-60.25
          lat (-S);lon (east positive west negative) | -20.5;-60.25
          lat;lon | 20.5S;60.25 W
          lat;lon (degW) | S20,5;60.25°w
          lat (d m s);lon | -20°30';60°15'00"W
          lat;N/S;lon;E/W | 20.5;S;60.25;W
          lat (rad);lon | -0.35779249665883754;-60.25
          """)
  void readsHemispheresInRecordsAndInSites(String headings, String cells) {
    Path own = sets.write("a.csv", "site;" + headings + ";v", "A;" + cells + ";1");
    Path bare = sets.write("b.csv", "site,v", "A,1");
    for (Records records :
        new Records[] {sets.read(own, "v"), sets.read(bare, "v", "sites: a.csv")}) {
      assertThat(records.column(LAT)[0]).isCloseTo(-20.5, within(1e-12));
      assertThat(records.column(LON)[0]).isEqualTo(-60.25);
    }
  }

  @Test
  void aSitesAccentsMayBeComposedOrNot() {
    sets.write("sites.csv", "site,lat,lon", "Sa\u0303o Paulo,-23.5,-46.6");
    Path file = sets.write("a.csv", "site,v", "São Paulo,1");
    assertThat(sets.read(file, "v", "sites: sites.csv").column(LAT)).containsExactly(-23.5);
  }

  @Test
  void refusesHemispheresInDoubt() {
    sets.refuses("either hemisphere", sets.write("a.csv", "lat,lon (°W),v", "1,-60,1"), "v");
    sets.refuses("not a latitude", sets.write("a.csv", "lat,lon,v", "60W,20N,1"), "v");
    sets.refuses("not a longitude", sets.write("a.csv", "lat,lon,v", "1,-60E,1"), "v");
    Path both = sets.write("a.csv", "lat,lon (°W),v", "1,-60,1", "1,10,1");
    assertThat(sets.read(both, "v").column(LON)).containsExactly(60, -10);
  }

  @Test
  void usesAPlainRowOfUnits() {
    Path file =
        sets.write(
            "a.csv",
            "lat,lon,time,pressure,v",
            "degrees_north,degrees_west,UTC+2,hPa,degC",
            "20,60,2017-06-01 12:00,850,15");
    Trial trial = sets.trial(file, "v");
    Records records = trial.blocks.get(0);
    assertThat(trial.frames.get(0).units()).isEqualTo("degC");
    assertThat(records.column(LON)).containsExactly(-60);
    assertThat(records.column(PRESSURE)[0]).isCloseTo(85000, within(1e-6));
    assertThat(dates(records, TIME)).containsExactly("2017-06-01T10:00");
    Path counted = sets.write("b.csv", "time,v", "days since 2010-01-01,K", "2017,1");
    sets.refuses("a table must give dates", counted, "v");
  }

  @ParameterizedTest
  @CsvSource({
    "std, 0.5",
    "Err, 0.5",
    "unc, 0.5",
    "stderr, 0.5",
    "variance, 0.25",
    "sd (%), 12.5",
    "error (cm), 50"
  })
  void readsErrorsAsStandardDeviations(String heading, String cell) {
    Trial trial = sets.trial(sets.write("a.csv", "v (m)," + heading, "-4," + cell), "v");
    assertThat(trial.blocks.get(0).column(ERROR)[0]).isCloseTo(0.5, within(1e-12));
    assertThat(trial.warnings).isEmpty();
  }

  @Test
  void refusesErrorsInUnitsOfAnotherKind() {
    Path file = sets.write("a.csv", "v (m),sd (K)", "4,1");
    assertThatThrownBy(() -> sets.trial(file, "v")).hasMessageContaining("sd (K) do not convert");
  }

  @ParameterizedTest
  @ValueSource(strings = {"sigma", "tas_err", "sd_tas", "tas uncertainty (K)", "SE"})
  void namesAColumnThatMayHoldErrors(String heading) {
    Path file = sets.write("a.csv", "tas,wind_err,var," + heading, "4,1,tas,0.5");
    assertThat(sets.trial(file, "tas").warnings)
        .singleElement()
        .asString()
        .contains(heading + " is not used", "observations.obs.columns.error");
    assertThat(sets.trial(file, "tas", "columns: {error: none}").warnings).isEmpty();
    assertThat(sets.read(file, "tas", "columns: {error: " + heading + "}").column(ERROR))
        .containsExactly(0.5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"hive", "hive/site=*", "hive/*/*/*.parquet"})
  void partitionFoldersGiveSitesAndTimes(String path) {
    Records records = sets.read(TABLES + "/" + path, "x");
    assertThat(records.column(OBSERVED)).containsExactly(1, 2, 4, 3);
    assertThat(records.sites()).containsExactly("São Paulo", "São Paulo", "", "a/b+c=d");
    assertThat(dates(records, START)).startsWith("2016-01-01T00:00", "2017-01-01T00:00");
  }

  @Test
  void recordsAndSitesMayBeSheetsOfOneWorkbook() {
    Path book = TABLES.resolve("sheets.xlsx");
    Records records = sets.read(book + "#plain", "x", "sites: '" + book + "#BIF sites'");
    assertThat(records.column(LAT)).containsExactly(41.628);
    assertThat(records.column(LON)).containsExactly(-83.347);
  }

  /** The layout is that of AmeriFlux's BADM data product. */
  @Test
  void takesASitesLatestPositionFromTheLongTable() {
    sets.write(
        "a_BIF.csv",
        BIF,
        "XX-One,1,GRP_HEADER,SITE_NAME,\"Field, north\"",
        "XX-One,2,GRP_LOCATION,LOCATION_LAT,41.5",
        "XX-One,2,GRP_LOCATION,LOCATION_LONG,-83.25",
        "XX-One,2,GRP_LOCATION,LOCATION_DATE_START,2012",
        "XX-One,3,GRP_LOCATION,LOCATION_LAT,41",
        "XX-One,3,GRP_LOCATION,LOCATION_LONG,-83",
        "XX-One,3,GRP_LOCATION,LOCATION_DATE_START,20050601",
        "XX-One,4,GRP_UTC_OFFSET,UTC_OFFSET,-5");
    sets.write(
        "b_BIF.csv",
        BIF,
        "XX-Two,5,GRP_UTC_OFFSET,UTC_OFFSET,1",
        "XX-Two,6,GRP_UTC_OFFSET,UTC_OFFSET,2");
    String[] lines = {"TIMESTAMP_START,TIMESTAMP_END,LE", "201706011200,201706011230,1"};
    Trial trial = sets.trial(sets.write("AMF_XX-One_HH.csv", lines), "LE", "sites: '*_BIF.csv'");
    assertThat(trial.blocks.get(0).column(LAT)).containsExactly(41.5);
    assertThat(trial.blocks.get(0).column(LON)).containsExactly(-83.25);
    assertThat(dates(trial.blocks.get(0), START)).containsExactly("2017-06-01T17:00");
    assertThat(trial.warnings).singleElement().asString().contains("several positions");
    sets.refuses(
        "UTC offsets 1 and 2", sets.write("AMF_XX-Two_HH.csv", lines), "LE", "sites: '*_BIF.csv'");
  }
}
