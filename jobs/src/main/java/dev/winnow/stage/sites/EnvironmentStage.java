package dev.winnow.stage.sites;

import dev.winnow.base.Warnings;
import dev.winnow.collocate.Member;
import dev.winnow.column.Physics;
import dev.winnow.engine.Engine;
import dev.winnow.parquet.RowWriter;
import dev.winnow.parquet.Schema;
import dev.winnow.parquet.Schema.Kind;
import dev.winnow.site.EnvironmentExtractor;
import dev.winnow.site.Period;
import dev.winnow.site.Place;
import dev.winnow.site.Reference;
import dev.winnow.site.Site;
import dev.winnow.stage.core.CachedStage;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.core.Step;
import dev.winnow.study.SiteArray.Fields;
import dev.winnow.workspace.Fingerprint;
import dev.winnow.workspace.Folder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Takes each site's environment from the 3-D ensemble. A task takes some sites, and every member.
 */
final class EnvironmentStage implements CachedStage<EnvironmentStage.Facts> {
  static final String TABLE = "environments";
  private static final Schema SCHEMA =
      Schema.EMPTY.with(Kind.TEXT, "site", "member", "name").with(Kind.NUMBERS, "numbers");

  /** Sites × steps in a task, whose every level and neighbour it holds. */
  private static final int MAX_PROFILES = 3000;

  private static final String FORCING = "forcing ";

  private final Session session;
  private final Fields fields;
  private final List<Member> members;
  private final List<Place> places;

  /** The 3-D output's steps, and how many sites each part of the table holds. */
  record Facts(Period period, List<Integer> parts) {}

  EnvironmentStage(Session session, Fields fields, List<Member> members, List<Place> places) {
    this.session = session;
    this.fields = fields;
    this.members = members;
    this.places = places;
  }

  @Override
  public Step step() {
    return Step.ENVIRONMENT;
  }

  @Override
  public Class<Facts> facts() {
    return Facts.class;
  }

  @Override
  public void describe(Fingerprint fingerprint) {
    fingerprint.about("sites").add(fields, places).about("the 3-D ensemble");
    members.forEach(member -> member.files().forEach(fingerprint.add(member)::addListing));
  }

  @Override
  public Facts run(Folder folder, Warnings warnings) {
    Period period = EnvironmentExtractor.period(session.storage(), fields, members.get(0));
    long count =
        Math.max(
            4L * session.engine().cores(),
            (long) places.size() * period.middles().length / MAX_PROFILES + 1);
    List<List<Place>> parts = Engine.divide(places, count);
    Fields sent = fields;
    List<Member> all = members;
    session
        .engine()
        .map(
            new Engine.Meter<Integer>("environment", "site", part -> parts.get(part).size()),
            IntStream.range(0, parts.size()).boxed().toList(),
            part -> {
              List<Site> sites =
                  new EnvironmentExtractor(folder.storage(), sent, all, parts.get(part))
                      .sites(Map.of());
              folder.write(
                  TABLE, part, SCHEMA, rows -> sites.forEach(site -> write(rows, site, all)));
              return part;
            });
    return new Facts(period, parts.stream().map(List::size).toList());
  }

  private static void write(RowWriter rows, Site site, List<Member> members) {
    Physics physics = site.physics();
    rows.row(physics.site(), "", "position", new double[] {physics.lat(), physics.lon()});
    rows.row(physics.site(), "", "faces", physics.faces());
    rows.row(physics.site(), "", "diffusivity", flat(physics.diffusivity()));
    rows.row(physics.site(), "", "upwelling", flat(physics.upwelling()));
    physics
        .forcing()
        .forEach((name, values) -> rows.row(physics.site(), "", FORCING + name, flat(values)));
    for (int m = 0; m < members.size(); m++) {
      Reference reference = site.members().get(m);
      rows.row(physics.site(), members.get(m).id(), "state", reference.state());
      rows.row(physics.site(), members.get(m).id(), "lateral", reference.lateral());
      rows.row(physics.site(), members.get(m).id(), "truth", reference.truth());
    }
  }

  private static double[] flat(double[][] rows) {
    return Stream.of(rows).flatMapToDouble(Arrays::stream).toArray();
  }

  /** Returns the sites of one part, whose simulator has these options. */
  static List<Site> read(
      Folder folder, int part, Fields fields, Period period, Map<String, String> options) {
    Map<String, Map<String, List<double[]>>> stored = new LinkedHashMap<>();
    folder.read(
        TABLE,
        part,
        row ->
            stored
                .computeIfAbsent(row.text("site"), site -> new HashMap<>())
                .computeIfAbsent(row.text("name"), name -> new ArrayList<>())
                .add(row.numbers("numbers")));
    int steps = period.days().length - 1;
    List<Site> sites = new ArrayList<>();
    stored.forEach(
        (name, arrays) -> {
          BiFunction<String, Integer, double[]> array =
              (key, member) -> Objects.requireNonNull(arrays.get(key)).get(member);
          Map<String, double[][]> forcing = new LinkedHashMap<>();
          fields
              .forcing()
              .keySet()
              .forEach(key -> forcing.put(key, byStep(array.apply(FORCING + key, 0), steps)));
          double[] position = array.apply("position", 0);
          Physics physics =
              EnvironmentExtractor.physics(
                  fields,
                  period,
                  new Place(name, position[0], position[1]),
                  array.apply("faces", 0),
                  Stream.of("diffusivity", "upwelling")
                      .map(key -> byStep(array.apply(key, 0), steps))
                      .toList(),
                  forcing,
                  options);
          sites.add(
              new Site(
                  physics,
                  IntStream.range(0, arrays.getOrDefault("truth", List.of()).size())
                      .mapToObj(
                          m ->
                              new Reference(
                                  array.apply("state", m),
                                  array.apply("lateral", m),
                                  array.apply("truth", m)))
                      .toList()));
        });
    return sites;
  }

  private static double[][] byStep(double[] flat, int steps) {
    int levels = flat.length / steps;
    return IntStream.range(0, steps)
        .mapToObj(step -> Arrays.copyOfRange(flat, step * levels, (step + 1) * levels))
        .toArray(double[][]::new);
  }
}
