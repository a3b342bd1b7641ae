package dev.winnow.site;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.InputException;
import dev.winnow.base.Keyed;
import dev.winnow.base.Location;
import dev.winnow.table.Degrees;
import dev.winnow.table.Table;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A site's name and position. */
public record Place(String name, double lat, double lon) implements Serializable, Keyed {
  /** Reads a table with the columns {@code site}, {@code lat} and {@code lon}. */
  public static List<Place> read(Table.Source source, Location file) {
    Table table = source.open(file, List.of("site", "lat", "lon"));
    String remedy = "A table of sites has the columns site, lat and lon.";
    int site =
        table
            .findAny(List.of("site", "name", "station"))
            .orElseGet(() -> table.require("site", remedy));
    int lat =
        Degrees.find(table, List.of("lat", "latitude"))
            .orElseGet(() -> table.require("lat", remedy));
    int lon =
        Degrees.find(table, List.of("lon", "longitude"))
            .orElseGet(() -> table.require("lon", remedy));
    Degrees north = new Degrees(table, lat, Degrees.Axis.LATITUDE);
    Degrees east = new Degrees(table, lon, Degrees.Axis.LONGITUDE);
    Map<String, Place> places = new LinkedHashMap<>();
    table.forEach(
        row -> {
          Place place = new Place(row.text(site), north.read(row), east.read(row));
          if (!Double.isFinite(place.lat() + place.lon())) {
            throw row.error(
                Double.isFinite(place.lat()) ? lon : lat,
                "where a number is needed",
                "Fill it in, or remove the row.");
          }
          if (Math.abs(place.lat()) > 90) {
            throw row.error(lat, "which is not a latitude", "Correct it.");
          }
          if (place.name().isEmpty() || places.put(place.name(), place) != null) {
            throw row.error("this site has no name of its own.", "Give each site a different one.");
          }
        });
    if (places.isEmpty()) {
      throw new InputException(file.toString(), "there are no sites in it.", remedy);
    }
    return List.copyOf(places.values());
  }

  @Override
  public String fingerprintKey() {
    return new FingerprintKey(this, "Place")
        .with("name", name)
        .with("lat", lat)
        .with("lon", lon)
        .text();
  }
}
