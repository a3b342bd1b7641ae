package dev.winnow.site;

import dev.winnow.base.InputException;
import dev.winnow.base.Storage;
import dev.winnow.base.Text;
import dev.winnow.collocate.ColumnAxes;
import dev.winnow.collocate.Member;
import dev.winnow.collocate.MemberFailure;
import dev.winnow.column.Physics;
import dev.winnow.site.ColumnSampler.Core;
import dev.winnow.study.ObservationSet;
import dev.winnow.study.SiteArray.Fields;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;

/**
 * Takes some sites' environments from the 3-D ensemble. A site is the column of its nearest cell.
 * The physics is the first member's, as the parameters do not change it.
 */
public final class EnvironmentExtractor {
  private static final double DAY = 86_400;
  private static final double METRES_PER_DEGREE = 111_195;

  private final Storage storage;
  private final Fields fields;
  private final List<Member> members;
  private final List<Place> places;
  private final Period period;
  private final List<ColumnAxes.Cell> cells = new ArrayList<>();
  private final List<Core> columns = new ArrayList<>();

  /** Finds the sites' columns, and refuses a site that has none. */
  public EnvironmentExtractor(
      Storage storage, Fields fields, List<Member> members, List<Place> places) {
    this.storage = storage;
    this.fields = fields;
    this.members = members;
    this.places = places;
    ObservationSet output = fields.tracer(fields.output());
    ColumnAxes sounding = sound(storage, output, members.get(0));
    period = Period.of(sounding, output.key());
    places.forEach(
        place ->
            cells.add(
                sounding
                    .cell(place.lat(), place.lon())
                    .orElseThrow(() -> misplaced(place, "lies outside the 3-D model's grid"))));
    double[][] depths;
    try {
      depths = sounding.depths(cells);
    } catch (MemberFailure e) {
      throw failed(members.get(0), e);
    }
    List<Core> deep =
        IntStream.range(0, depths.length)
            .mapToObj(s -> core(s, depths[s].length == 0 ? new double[1] : depths[s]))
            .toList();
    double[][][] values = read(columnSampler(output, deep, true), members.get(0));
    for (int s = 0; s < depths.length; s++) {
      int wet = (int) Arrays.stream(values[s][0]).takeWhile(Double::isFinite).count();
      if (wet < 2) {
        throw misplaced(
            places.get(s),
            wet == 0 ? "is on land in the 3-D model" : "has only one level of water");
      }
      columns.add(core(s, Arrays.copyOf(depths[s], wet)));
    }
  }

  /** Returns the steps of the 3-D output, and checks that it has every variable. */
  public static Period period(Storage storage, Fields fields, Member member) {
    Stream.of(fields.tracers(), fields.physical(), fields.forcing())
        .flatMap(sets -> sets.values().stream())
        .forEach(set -> sound(storage, set, member));
    ObservationSet output = fields.tracer(fields.output());
    return Period.of(sound(storage, output, member), output.key());
  }

  private static ColumnAxes sound(Storage storage, ObservationSet set, Member member) {
    try {
      return new ColumnAxes(storage, set, member);
    } catch (MemberFailure e) {
      throw failed(member, e);
    }
  }

  private static InputException misplaced(Place place, String problem) {
    return new InputException(
        "sites.locations",
        Text.format(
            "site %s, at latitude %s and longitude %s, %s.",
            place.name(), Text.exact(place.lat()), Text.exact(place.lon()), problem),
        "Move it into open water, or remove it.");
  }

  private static InputException failed(Member member, MemberFailure failure) {
    return new InputException(
        "sites.reference",
        "member " + member.id() + " cannot be used: " + failure.getMessage() + ".",
        "Mend it, or remove it from the design.");
  }

  private Core core(int site, double[] depths) {
    return new Core(cells.get(site).lat(), cells.get(site).lon(), depths);
  }

  private ColumnSampler columnSampler(ObservationSet set, List<Core> cores, boolean nearest) {
    return new ColumnSampler(
        storage, nearest ? set.by(ObservationSet.Method.NEAREST) : set, period, cores);
  }

  private static double[][][] read(ColumnSampler columnSampler, Member member) {
    try {
      return columnSampler.read(member);
    } catch (MemberFailure e) {
      throw failed(member, e);
    }
  }

  /** Returns the sites, whose simulator has these options. */
  public List<Site> sites(Map<String, String> options) {
    List<Physics> physics = physics(options);
    Map<String, List<double[][][]>> tracers = new LinkedHashMap<>();
    fields
        .tracers()
        .forEach(
            (name, set) -> {
              ColumnSampler columnSampler = columnSampler(set, columns, true);
              tracers.put(
                  name,
                  members.stream()
                      .map(member -> whole(read(columnSampler, member), set, member))
                      .toList());
            });
    List<double[][]> lateral = new ArrayList<>();
    Currents currents = fields.physical().containsKey("east") ? new Currents() : null;
    for (int m = 0; m < members.size(); m++) {
      double[][] own = new double[places.size()][0];
      for (String name : fields.primaries()) {
        double[][][] centre = Objects.requireNonNull(tracers.get(name)).get(m);
        double[][] rates = currents == null ? null : currents.rates(name, members.get(m), centre);
        for (int s = 0; s < own.length; s++) {
          own[s] =
              ArrayUtils.addAll(
                  own[s],
                  rates == null
                      ? new double[physics.get(s).steps() * physics.get(s).levels()]
                      : rates[s]);
        }
      }
      lateral.add(own);
    }
    return IntStream.range(0, places.size())
        .mapToObj(
            s ->
                new Site(
                    physics.get(s),
                    IntStream.range(0, members.size())
                        .mapToObj(
                            m ->
                                reference(
                                    name -> Objects.requireNonNull(tracers.get(name)).get(m)[s],
                                    lateral.get(m)[s],
                                    m,
                                    s))
                        .toList()))
        .toList();
  }

  private double[][][] whole(double[][][] values, ObservationSet set, Member member) {
    for (int s = 0; s < values.length; s++) {
      if (!Stream.of(values[s]).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)) {
        throw new InputException(
            set.key(),
            Text.format(
                "member %s lacks %s at some depths or times of site %s.",
                member.id(), set.variable(), places.get(s).name()),
            "Every variable must cover the output's column and steps. Mend the member, or remove it"
                + " or the site.");
      }
    }
    return values;
  }

  private Reference reference(
      Function<String, double[][]> tracers, double[] lateral, int member, int site) {
    DoubleStream.Builder state = DoubleStream.builder();
    fields
        .primaryOf()
        .forEach(
            (name, primary) -> {
              double[][] own = tracers.apply(name);
              double[][] followed = tracers.apply(primary);
              for (int k = 0; k < own[0].length; k++) {
                double start = Math.max(0, (own[0][k] + own[1][k]) / 2);
                double base = (followed[0][k] + followed[1][k]) / 2;
                state.add(name.equals(primary) ? Math.sqrt(start) : base > 0 ? start / base : 0);
              }
            });
    double[] truth =
        Stream.of(tracers.apply(fields.output()))
            .skip(1)
            .mapToDouble(levels -> StrictMath.log(Math.max(fields.floor(), levels[0])))
            .toArray();
    if (!Arrays.stream(truth).allMatch(Double::isFinite)) {
      throw new InputException(
          "sites.output",
          Text.format(
              "%s is not above zero at site %s in member %s, so it has no logarithm.",
              fields.output(), places.get(site).name(), members.get(member).id()),
          "Give sites.floor, the least value that matters.");
    }
    return new Reference(state.build().toArray(), lateral, truth);
  }

  private List<Physics> physics(Map<String, String> options) {
    List<double[]> faces = columns.stream().map(column -> faces(column.depths())).toList();
    List<Core> inner =
        IntStream.range(0, faces.size())
            .mapToObj(s -> core(s, Arrays.copyOfRange(faces.get(s), 1, faces.get(s).length - 1)))
            .toList();
    double[][][] diffusivity = physical("diffusivity", inner);
    double[][][] upwelling = physical("up", inner);
    Map<String, double[][][]> forcing = new LinkedHashMap<>();
    fields
        .forcing()
        .forEach(
            (name, set) -> {
              boolean deep = sound(storage, set, members.get(0)).hasDepth();
              List<Core> cores =
                  deep
                      ? columns
                      : IntStream.range(0, columns.size())
                          .mapToObj(s -> core(s, new double[] {Double.NaN}))
                          .toList();
              forcing.put(
                  name,
                  whole(
                      read(columnSampler(set, cores, true), members.get(0)), set, members.get(0)));
            });
    return IntStream.range(0, places.size())
        .mapToObj(
            s -> {
              Map<String, double[][]> own = new LinkedHashMap<>();
              forcing.forEach((name, values) -> own.put(name, later(values[s])));
              return physics(
                  fields,
                  period,
                  new Place(places.get(s).name(), cells.get(s).lat(), cells.get(s).lon()),
                  faces.get(s),
                  List.of(later(diffusivity[s]), later(upwelling[s])),
                  own,
                  options);
            })
        .toList();
  }

  /** Puts a site's physics together, given its diffusivity and its upwelling in that order. */
  public static Physics physics(
      Fields fields,
      Period period,
      Place place,
      double[] faces,
      List<double[][]> vertical,
      Map<String, double[][]> forcing,
      Map<String, String> options) {
    List<String> names = List.copyOf(fields.tracers().keySet());
    return new Physics(
        place.name(),
        place.lat(),
        place.lon(),
        faces,
        period.days(),
        names,
        fields.primaryOf().values().stream().mapToInt(names::indexOf).toArray(),
        names.indexOf(fields.output()),
        vertical.get(0),
        vertical.get(1),
        forcing,
        options);
  }

  private static double[][] later(double[][] steps) {
    return Arrays.copyOfRange(steps, 1, steps.length);
  }

  private double[][][] physical(String key, List<Core> cores) {
    ObservationSet set = fields.physical().get(key);
    return set == null
        ? cores.stream()
            .map(core -> new double[period.middles().length][core.depths().length])
            .toArray(double[][][]::new)
        : whole(read(columnSampler(set, cores, true), members.get(0)), set, members.get(0));
  }

  /**
   * Takes each level to lie in the middle of its cell, unless that puts a face far from half-way.
   */
  static double[] faces(double[] depths) {
    double[] faces = new double[depths.length + 1];
    boolean centred = true;
    for (int k = 0; k < depths.length; k++) {
      faces[k + 1] = 2 * depths[k] - faces[k];
      centred &=
          k + 1 == depths.length
              || Math.abs((faces[k + 1] - depths[k]) / (depths[k + 1] - depths[k]) - 0.5) < 0.3;
    }
    for (int k = 1; k <= depths.length && !centred; k++) {
      faces[k] =
          k < depths.length ? (depths[k - 1] + depths[k]) / 2 : 2 * depths[k - 1] - faces[k - 1];
    }
    return faces;
  }

  /**
   * The currents at the sites, and the tracers a cell's width to the west, east, south and north.
   */
  private final class Currents {
    private final double[][][] east = speeds("east");
    private final double[][][] north = speeds("north");
    private final List<Core> around = new ArrayList<>();
    private final List<double[]> metres = new ArrayList<>();
    private final Map<String, ColumnSampler> columnSamplers = new HashMap<>();

    Currents() {
      for (int s = 0; s < columns.size(); s++) {
        ColumnAxes.Cell cell = cells.get(s);
        double shrink = StrictMath.cos(Math.toRadians(cell.lat()));
        double stated = fields.spacing() * 1000 / METRES_PER_DEGREE;
        double lat = Double.isNaN(stated) ? cell.latStep() : stated;
        double lon = Double.isNaN(stated) ? cell.lonStep() : stated / shrink;
        if (!(lat > 0 && lon > 0)) {
          throw new InputException(
              "sites",
              "the 3-D model's grid has no rows and columns to take gradients along.",
              "Give sites.spacing, the width of a cell in kilometres.");
        }
        metres.add(new double[] {lon * shrink * METRES_PER_DEGREE, lat * METRES_PER_DEGREE});
        for (double[] shift : new double[][] {{0, -lon}, {0, lon}, {-lat, 0}, {lat, 0}}) {
          around.add(
              new Core(
                  Math.max(-90, Math.min(90, cell.lat() + shift[0])),
                  cell.lon() + shift[1],
                  columns.get(s).depths()));
        }
      }
    }

    /** A staggered grid masks a current at a coast, where nothing flows. */
    private double[][][] speeds(String key) {
      ObservationSet set = Objects.requireNonNull(fields.physical().get(key));
      double[][][] speeds = read(columnSampler(set, columns, false), members.get(0));
      for (double[][] site : speeds) {
        boolean reached = Stream.of(site).allMatch(levels -> Double.isFinite(levels[0]));
        Stream.of(site)
            .filter(levels -> reached)
            .forEach(levels -> Arrays.setAll(levels, k -> Double.isNaN(levels[k]) ? 0 : levels[k]));
      }
      return whole(speeds, set, members.get(0));
    }

    /** Returns −u·∇√c by site, from the upstream side. Nothing comes from land. */
    double[][] rates(String tracer, Member member, double[][][] centres) {
      double[][][] sides =
          read(
              columnSamplers.computeIfAbsent(
                  tracer, name -> columnSampler(fields.tracer(name), around, false)),
              member);
      double[][] rates = new double[centres.length][];
      for (int s = 0; s < rates.length; s++) {
        int levels = centres[s][0].length;
        rates[s] = new double[(centres[s].length - 1) * levels];
        for (int at = 0; at < rates[s].length; at++) {
          int step = 1 + at / levels;
          int k = at % levels;
          for (int axis = 0; axis < 2; axis++) {
            double speed = (axis == 0 ? east : north)[s][step][k];
            double upstream = sides[4 * s + 2 * axis + (speed > 0 ? 0 : 1)][step][k];
            double rise =
                Math.sqrt(Math.max(0, upstream)) - Math.sqrt(Math.max(0, centres[s][step][k]));
            rates[s][at] +=
                Double.isNaN(rise) ? 0 : DAY * Math.abs(speed) * rise / metres.get(s)[axis];
          }
        }
      }
      return rates;
    }
  }
}
