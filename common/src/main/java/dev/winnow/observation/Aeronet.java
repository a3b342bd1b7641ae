package dev.winnow.observation;

import dev.winnow.study.MeanPeriod;
import dev.winnow.study.Reading.Station;
import dev.winnow.study.TableFormat;
import dev.winnow.table.Row;
import dev.winnow.table.Table;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A download of AERONET's direct-sun, spectral-deconvolution or inversion products. */
record Aeronet(Table table) implements ObservingNetwork {
  private static final Pattern TITLE = Pattern.compile("AERONET (Version|Data Download)");
  private static final Pattern DIMENSIONLESS =
      Pattern.compile(
          "(?!N\\[|NUM_|Exact_).*(AOD|Angstrom|Albedo|Asymmetry|Refractive|Fraction).*");

  /** Knows a download by its title, or by the column of sites. */
  record Detector() implements NetworkDetector {
    @Override
    public Optional<TableFormat> format(List<String> firstLines, TableFormat stated) {
      return firstLines.stream()
              .anyMatch(line -> TITLE.matcher(line).find() || line.contains("AERONET_Site"))
          ? Optional.of(withConventions(stated))
          : Optional.empty();
    }

    @Override
    public Optional<ObservingNetwork> detect(Table table, boolean announced) {
      return announced ? Optional.of(new Aeronet(table)) : Optional.empty();
    }
  }

  private static TableFormat withConventions(TableFormat stated) {
    return new TableFormat(
        stated.encoding(),
        stated.decimal(),
        stated.dates() == TableFormat.DateOrder.DETECT
            ? TableFormat.DateOrder.DAY_FIRST
            : stated.dates(),
        Stream.concat(stated.missing().stream(), Stream.of("-999")).toList(),
        stated.hashRows());
  }

  /** One site's file has the site alone on the line after the version. */
  @Override
  public Station station() {
    List<String> lines = table.preamble().stream().map(String::strip).toList();
    String name = "";
    for (int i = 1; i < lines.size(); i++) {
      if (lines.get(i - 1).startsWith("AERONET Version") && lines.get(i).matches("[^\\s,:;]+")) {
        name = lines.get(i);
      }
    }
    return new Station(name, degrees("lat(?:itude)?"), degrees("lon(?:g|gitude)?"), 0);
  }

  @Override
  public Optional<String> column(String role) {
    String form =
        switch (role) {
          case "date" -> "Date_?\\(.*|Month";
          case "time" -> "Time_?\\(.*";
          default -> "";
        };
    return form.isEmpty()
        ? Optional.empty()
        : table.names().stream().filter(name -> name.matches(form)).findFirst();
  }

  /** The web service does not title its averages, but they alone count their points. */
  @Override
  public @Nullable MeanPeriod period() {
    if (table.names().contains("Month") && column("time").isEmpty()) {
      return MeanPeriod.MONTH;
    }
    boolean daily =
        table.preamble().stream().anyMatch(line -> line.startsWith("Daily Averages"))
            || table.names().stream().anyMatch(name -> name.startsWith("N["));
    return daily ? MeanPeriod.DAY : null;
  }

  @Override
  public boolean keepsUtc() {
    return true;
  }

  @Override
  public Optional<String> units(String heading, Row first) {
    return DIMENSIONLESS.matcher(heading).matches() ? Optional.of("1") : Optional.empty();
  }

  private double degrees(String word) {
    Matcher stated =
        Pattern.compile("(?i)\\b" + word + " *[=:] *(-?\\d+(?:\\.\\d*)?)")
            .matcher(String.join("\n", table.preamble()));
    return stated.find() ? Double.parseDouble(stated.group(1)) : Double.NaN;
  }
}
