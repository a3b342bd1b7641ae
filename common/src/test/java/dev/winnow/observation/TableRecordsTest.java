package dev.winnow.observation;

import static dev.winnow.observation.Column.DEPTH;
import static dev.winnow.observation.Column.END;
import static dev.winnow.observation.Column.LAT;
import static dev.winnow.observation.Column.LON;
import static dev.winnow.observation.Column.OBSERVED;
import static dev.winnow.observation.Column.PRESSURE;
import static dev.winnow.observation.Column.START;
import static dev.winnow.observation.Column.TIME;
import static dev.winnow.observation.Sets.dates;
import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.collocate.Trial;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The expected records can be read off each table. */
class TableRecordsTest {
  private Sets sets;

  @BeforeEach
  void start(@TempDir Path folder) {
    sets = new Sets(folder);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          time | 2016-02 | site: a | 2016-02-01T00:00 | 2016-03-01T00:00
          year | 2016 | site: a | 2016-01-01T00:00 | 2017-01-01T00:00
          year,month | 2016,12 | site: a | 2016-12-01T00:00 | 2017-01-01T00:00
          year,doy | 2016,60 | interval: day | 2016-02-29T00:00 | 2016-03-01T00:00
          time | 2016-02-10 13:40 | interval: 30min | 2016-02-10T13:30 | 2016-02-10T14:00
          date | 2016-05-10 | interval: 3 months | 2016-04-01T00:00 | 2016-07-01T00:00
          time (UTC+2) | 2016-02-10 01:00 | interval: day | 2016-02-09T22:00 | 2016-02-10T22:00
          start,end | 2016-06-01,2016-06-30 | site: a | 2016-06-01T00:00 | 2016-07-01T00:00
          start,end | 2016-06-01,2016-06-08 | site: a | 2016-06-01T00:00 | 2016-06-08T00:00
          date,start,end | 2016-06-01,10:00,11:00 | utc_offset: 5.5 | 2016-06-01T04:30 | 2016-06-01T05:30
          TIMESTAMP,TA_F | 201602,1 | site: a | 2016-02-01T00:00 | 2016-03-01T00:00
          TIMESTAMP_START,TIMESTAMP_END | 20160101,20160107 | site: a | 2016-01-01T00:00 | 2016-01-08T00:00
          """)
  void readsIntervals(String headings, String cells, String setting, String start, String end) {
    Records records = sets.read(sets.write("a.csv", headings + ",v", cells + ",1"), "v", setting);
    assertThat(dates(records, START)).containsExactly(start);
    assertThat(dates(records, END)).containsExactly(end);
    assertThat(records.column(TIME)[0])
        .isEqualTo((records.column(START)[0] + records.column(END)[0]) / 2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          date,hour | 2001-01-01,6.5 | 06:30
          date,hour,minute | 2001-01-01,6,30 | 06:30
          date,hour | 2001-01-01 06:30,1 | 06:30
          date,hour (UTC+2) | 2001-01-01,08:30 | 06:30
          Date,Time_of_day | 2001-01-01,06:30 | 06:30
          Date,Time_of_day | 2001-01-01,night | 00:00
          year,month,day,hr | 2001,1,1,6 | 06:00
          year,month,day,HR | 2001,1,1,6.137 | 00:00
          year,month,day,hour,min | 2001,1,1,6,30 | 06:30
          year,month,day,hour,min,max | 2001,1,1,6,30,35 | 06:00
          year,month,day,time | 2001,1,1,06:30 | 06:30
          Year,DOY,HHMM | 2001,1,30 | 00:30
          year,month,doy | 2001,1,1.25 | 06:00
          """)
  void readsTheTimeOfDayFromOtherColumns(String headings, String cells, String time) {
    Trial trial = sets.trial(sets.write("a.csv", headings + ",v", cells + ",1"), "v");
    assertThat(dates(trial.blocks.get(0), TIME)).containsExactly("2001-01-01T" + time);
    assertThat(trial.warnings).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          time (EST) | 2001-01-01 01:00
          date,time (LST) | 2001-01-01,01:00
          year,doy,hour (local) | 2001,1,1
          time,utc_offset | 2001-01-01 01:00,-5
          time,timezone | 2001-01-01 01:00,-05:00
          time,time_utc | 2001-01-01 01:00,2001-01-01 06:00
          """)
  void warnsOfTimesThatLookLocalUntilTheirOffsetIsGiven(String headings, String cells) {
    Path file = sets.write("a.csv", headings + ",v", cells + ",1");
    assertThat(sets.trial(file, "v").warnings).singleElement().asString().contains("taken as UTC");
    Trial told = sets.trial(file, "v", "utc_offset: -5");
    assertThat(dates(told.blocks.get(0), TIME)).containsExactly("2001-01-01T06:00");
    assertThat(told.warnings).isEmpty();
  }

  @Test
  void warnsOfUnitsWhereTheyAreNotRead() {
    Path column = sets.write("a.csv", "v,units", "7,degC");
    assertThat(sets.trial(column, "v").warnings).singleElement().asString().contains("obs.units");
    assertThat(sets.trial(column, "v", "units: degC").warnings).isEmpty();
    assertThat(sets.trial(sets.write("b.csv", "site,tas_degC", "a,7"), "tas_degC").warnings)
        .hasSize(1);
  }

  @Test
  void readsTheHemisphereAsCamerasWriteIt() {
    Path file = sets.write("a.csv", "lat,lon,GPSLongitudeRef,v", "20,60,W,1");
    assertThat(sets.read(file, "v").column(Column.LON)).containsExactly(-60);
  }

  @Test
  void takesUnitsFromHeadingsOrTheStudy() {
    Trial trial =
        sets.trial(sets.write("a.csv", "pressure (hPa),depth_cm,tas [K]", "850,5,1"), "tas");
    assertThat(trial.frames.get(0).units()).isEqualTo("K");
    assertThat(trial.blocks.get(0).column(PRESSURE)[0]).isCloseTo(85000, within(1e-6));
    assertThat(trial.blocks.get(0).column(DEPTH)[0]).isCloseTo(0.05, within(1e-12));
    Path bare = sets.write("b.csv", "pressure,v", "850,1");
    sets.refuses("observations.obs.vertical_units", bare, "v");
    assertThat(sets.read(bare, "v", "vertical_units: Pa").column(PRESSURE)).containsExactly(850);
  }

  @Test
  void keepsTheNumbersOfRecordsThatFailTheFilter() {
    Path file =
        sets.write("a.csv", "v,qc,level", "1,0,good", "2,4,good", "3,1,poor", "4,,good", ",0,poor");
    Trial trial = sets.trial(file, "v", "keep: not bit(qc, 2) and level == 'good'");
    assertThat(trial.blocks.get(0).column(OBSERVED)).containsExactly(1, NaN, NaN, NaN, NaN);
    assertThat(trial.warnings).singleElement().asString().contains("3 of 4 observed values");
    sets.refuses("observations.obs.keep", file, "v", "keep: flag < 1");
    sets.refuses("is not a condition", file, "v", "keep: qc");
  }

  @Test
  void findsSitesByColumnOrByFileName() {
    sets.write("sites.csv", "site,lat,lon,utc_offset", "A1,10,20,1", "A10,30,40,-2");
    sets.write("obs_A10.csv", "time,v", "2016-01-01 12:00,1", "2016-01-01T12:00Z,2");
    sets.write("obs_all.csv", "station,time,v", "a1,2016-01-01 12:00,3");
    Records records = sets.read("*.csv", "v", "sites: sites.csv");
    assertThat(records.column(LAT)).containsExactly(30, 30, 10);
    assertThat(dates(records, TIME))
        .containsExactly("2016-01-01T14:00", "2016-01-01T12:00", "2016-01-01T11:00");
    assertThat(records.has(START)).isFalse();
    Path others = sets.write("c.txt", "site,v", "B,1", "C,1");
    sets.refuses("its site B is not in sites.csv", others, "v", "sites: sites.csv");
    sets.refuses("cannot both be", others, "v", "lat: 1", "lon: 2");
  }

  @Test
  void readsAeronetsDailyAveragesFromAWebPage() {
    Path page =
        sets.write(
            "print_web_data_v3",
            "<html><head></head><body>",
            "AERONET Data Download (Version 3 Inversion)<br>",
            "AERONET_Site,Date(dd:mm:yyyy),Time(hh:mm:ss),Absorption_AOD[440nm],N[AOD],"
                + "Latitude(Degrees),Longitude(Degrees)<br>",
            "GSFC,02:03:2017,12:00:00,0.01,4,38.99,-76.84<br>",
            "GSFC,03:03:2017,12:00:00,-999.,0,38.99,-76.84<br>",
            "</body></html>");
    Trial trial = sets.trial(page, "Absorption_AOD[440nm]");
    Records records = trial.blocks.get(0);
    assertThat(records.column(OBSERVED)).containsExactly(0.01, NaN);
    assertThat(records.column(LON)).containsOnly(-76.84);
    assertThat(dates(records, START)).containsExactly("2017-03-02T00:00", "2017-03-03T00:00");
    assertThat(trial.frames.get(0).units()).isEqualTo("1");
  }

  @Test
  void readsAeronetsMonthlyAverages() {
    Path file =
        sets.write(
            "a.lev20",
            "AERONET Version 3; ",
            "GSFC",
            "Version 3: AOD Level 2.0",
            "Monthly Averages,UNITS can be found at,,, the network's site",
            "Month,AOD_500nm,AOD_Empty,AOD_Empty,Latitude(degrees),Longitude(degrees)",
            "1993-MAY,0.2,-999,-999,38.99,-76.84");
    Records records = sets.read(file, "AOD_500nm");
    assertThat(records.sites()).containsExactly("GSFC");
    assertThat(dates(records, END)).containsExactly("1993-06-01T00:00");
  }

  @Test
  void knowsThatFluxnetsUnitsDependOnTheResolution() {
    String header = "TIMESTAMP,GPP_NT_VUT_REF,NEE_VUT_REF_QC";
    Path daily = sets.write("FLX_FI-Hyy_FLUXNET2015_DD.csv", header, "20040101,2,1");
    Trial trial = sets.trial(daily, "GPP_NT_VUT_REF");
    assertThat(trial.frames.get(0).units()).isEqualTo("g m-2 day-1");
    assertThat(trial.blocks.get(0).sites()).containsExactly("FI-Hyy");
    assertThat(Sets.candidates(daily)).containsExactly("GPP_NT_VUT_REF");
    Path yearly = sets.write("FLX_FI-Hyy_FLUXNET2015_YY.csv", header, "2004,900,1");
    assertThat(sets.trial(yearly, "GPP_NT_VUT_REF").frames.get(0).units()).isEqualTo("g m-2 yr-1");
  }
}
