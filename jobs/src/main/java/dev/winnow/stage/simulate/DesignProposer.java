package dev.winnow.stage.simulate;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Text;
import dev.winnow.design.Designs;
import dev.winnow.exchange.DesignFormat;
import dev.winnow.space.Candidates;
import dev.winnow.space.Space;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.core.Step;
import dev.winnow.stage.tables.NroyRegion;
import dev.winnow.stage.tables.PublishedWave;
import dev.winnow.study.Loop;
import dev.winnow.study.Study;
import dev.winnow.study.Wave;
import dev.winnow.table.Design;
import dev.winnow.workspace.WholeFile;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Proposes the members of a wave. It needs no Spark. */
public final class DesignProposer {
  /** The share of a design that tests the waves so far from just outside, if they have a risk. */
  private static final double OUTSIDE = 0.1;

  private final Session session;
  private final Study study;

  /** A row of physical values in this space for each member of the wave with this number. */
  public record Proposal(Space space, int wave, double[][] design) {}

  /** Proposes for this study. */
  public DesignProposer(Session session) {
    this.session = session;
    this.study = session.study();
  }

  /** Returns whether the workspace has an NROY space. */
  public boolean followsMatch() {
    return session.workspace().published().stream()
        .flatMap(summary -> summary.waves().stream())
        .anyMatch(wave -> wave.fraction() != null);
  }

  /** Fills the whole space; the size and the method are the study's unless they are given. */
  public Proposal first(@Nullable Integer members, Loop.@Nullable Method method) {
    return new Proposal(study.space(), 1, fill(vary(1), members(members, 1), method));
  }

  private double[][] fill(List<String> vary, int members, Loop.@Nullable Method method) {
    if (study.space().parameters().isEmpty()) {
      throw study.error(
          "parameters",
          "the study has no parameters.",
          "Name each with its range, for example parameters: {a: {min: 0, max: 1}}.");
    }
    return Designs.ofSpace(
        varied(study.space(), vary),
        Objects.requireNonNullElse(method, study.loop().method()),
        members,
        study.seed(),
        study.place("constraints"));
  }

  /** Draws from the published NROY space after this wave, or after the last. */
  public Proposal next(@Nullable Integer members, @Nullable Integer after) {
    PublishedWave published = PublishedWave.open(session, after, Step.MATCH);
    NroyRegion region = published.region();
    String place = session.workspace().root().toString();
    if (region.isEmpty()) {
      throw new InputException(
          place,
          Text.format(
              "the NROY space is empty after wave %d, so there is nothing to run.", region.wave()),
          "See the diagnosis that winnow match prints, then correct a target or add discrepancy."
              + " To draw anyway, give an earlier --wave or --whole-space.");
    }
    int count = members(members, region.wave() + 1);
    double[][] design = choose(published.space(), vary(region.wave() + 1), count, region);
    if (design.length < count) {
      throw new InputException(
          place,
          Text.format(
              "the sample of the NROY space has %s not yet run, too few for %s.",
              Text.count(design.length, "point"), Text.count(count, "member")),
          "Ask for fewer with --members, or match again with a greater match.sample, match.least"
              + " or match.candidates.");
    }
    return new Proposal(published.space(), region.wave() + 1, design);
  }

  private int members(@Nullable Integer asked, int wave) {
    if (asked != null) {
      return asked;
    }
    return study.waves().isEmpty() ? study.loop().members() : study.wave(wave).plan().members();
  }

  /**
   * Returns a row of physical values for each member: from the whole space, or else from a region,
   * which may have fewer to give.
   */
  public double[][] draw(Wave wave, @Nullable NroyRegion region) {
    Wave.Plan plan = wave.plan();
    return region == null
        ? fill(plan.vary(), plan.members(), null)
        : choose(study.space(), plan.vary(), plan.members(), region);
  }

  private List<String> vary(int wave) {
    return study.waves().isEmpty() ? List.of() : study.wave(wave).plan().vary();
  }

  /** Returns the space that a wave fills, in which all that it does not vary is held. */
  private Space varied(Space space, List<String> vary) {
    Space held = space.varying(vary);
    if (!vary.isEmpty() && (held.dimensions() == 0 || !vary.containsAll(held.tunedNames()))) {
      throw study.error(
          "waves",
          "a design that varies only " + Text.list(vary) + " cannot be drawn.",
          "Give every other parameter a default, and leave one of these unfixed.");
    }
    return held;
  }

  /** A wave that varies only some parameters takes their values from the region's sample. */
  private double[][] choose(Space space, List<String> vary, int members, NroyRegion region) {
    double[][] sample = region.points(space);
    Space held = varied(space, vary);
    if (!vary.isEmpty()) {
      // A published space has no constraints, which the held values could break.
      boolean current = space.parameters().equals(study.space().parameters());
      Candidates allowed = new Candidates(current ? study.space().varying(vary) : held, 0);
      sample =
          Arrays.stream(sample)
              .map(point -> held.toUnit(space.fromUnit(point)))
              .filter(allowed::allows)
              .toArray(double[][]::new);
    }
    List<double[]> run = run(space, region.wave());
    double[][] margin = vary.isEmpty() ? region.margin(space) : new double[0][];
    int outside = Math.min(margin.length, (int) Math.round(OUTSIDE * members));
    double[][] probes =
        outside == 0
            ? new double[0][]
            : Designs.ofSample(held, margin, run, outside, study.seed(), region.wave());
    double[][] inside =
        Designs.ofSample(held, sample, run, members - probes.length, study.seed(), region.wave());
    return Stream.of(inside, probes).flatMap(Arrays::stream).toArray(double[][]::new);
  }

  /** Every wave screens the same candidates, so a sample holds the earlier members that survive. */
  private List<double[]> run(Space space, int waves) {
    List<double[]> run = new ArrayList<>();
    for (int wave = 1; wave <= waves && !study.waves().isEmpty(); wave++) {
      Location file = new RunFolder(session, study.wave(wave)).designFile();
      try {
        run.addAll(
            List.of(
                Design.points(
                        session.tables(seen -> {}), file, space.varying(vary(wave)), study.file())
                    .values()));
      } catch (InputException e) {
        session
            .console()
            .warn(
                Text.format(
                    "the members of wave %d may be proposed again. %s: %s",
                    wave, e.place(), e.problem()));
      }
    }
    return run;
  }

  /** Writes a wave's design in one step, if this is still the workspace's writer. */
  public void write(RunFolder folder, double[][] design) {
    session.workspace().checkLock();
    try {
      folder.recordFixed();
      WholeFile.write(session.storage(), folder.designFile(), out -> out.write(csv(design)));
    } catch (IOException e) {
      throw new UncheckedIOException("cannot write " + folder.designFile(), e);
    }
  }

  /** Returns a design as CSV, with members numbered from 1. */
  byte[] csv(double[][] design) {
    StringWriter text = new StringWriter();
    try {
      DesignFormat.CSV.write(text, study.space(), 1, design);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString().getBytes(StandardCharsets.UTF_8);
  }
}
