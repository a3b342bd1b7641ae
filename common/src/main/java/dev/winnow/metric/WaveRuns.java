package dev.winnow.metric;

import dev.winnow.collocate.Ensemble;
import dev.winnow.collocate.Member;
import dev.winnow.table.Design;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A wave's runs, to which an earlier wave's can be added.
 *
 * @param ensemble their files, if the wave collocates any
 * @param tabled the outputs that come as a table, with a value for each row of the design
 */
public record WaveRuns(Design design, @Nullable Ensemble ensemble, List<Output> tabled) {
  /** An earlier wave's run, with a value for each tabled output of the wave that takes it. */
  public record Carried(String id, double[] parameters, @Nullable Member files, double[] values) {}

  /**
   * Returns those of some earlier runs that have every tabled output of this wave, and that its own
   * design does not repeat.
   *
   * @param wave the earlier wave's number, which is put before its members' ids
   * @param rows rows of its design
   */
  public List<Carried> usable(int wave, WaveRuns earlier, int[] rows) {
    Map<OutputId, double[]> values = new HashMap<>();
    earlier.tabled.forEach(output -> values.put(output.id(), output.values()));
    if (!tabled.stream().map(Output::id).allMatch(values::containsKey)) {
      return List.of();
    }
    Map<String, Member> files = new HashMap<>();
    if (earlier.ensemble != null) {
      earlier.ensemble.members().forEach(member -> files.put(member.id(), member));
    }
    List<Carried> runs = new ArrayList<>();
    for (int row : rows) {
      String own = earlier.design.ids().get(row);
      Carried run =
          new Carried(
              "w" + wave + "-" + own,
              earlier.design.values()[row],
              files.get(own),
              tabled.stream()
                  .mapToDouble(output -> Objects.requireNonNull(values.get(output.id()))[row])
                  .toArray());
      if (Arrays.stream(run.values()).allMatch(Double::isFinite) && isNew(run)) {
        runs.add(run);
      }
    }
    return runs;
  }

  private boolean isNew(Carried run) {
    return !design.ids().contains(run.id())
        && Arrays.stream(design.values()).noneMatch(row -> Arrays.equals(row, run.parameters()));
  }

  /** Returns these runs followed by some earlier ones. */
  public WaveRuns with(List<Carried> runs) {
    Design joined =
        new Design(
            design.file(),
            Stream.concat(design.ids().stream(), runs.stream().map(Carried::id)).toList(),
            design.idsGiven(),
            Stream.concat(Arrays.stream(design.values()), runs.stream().map(Carried::parameters))
                .toArray(double[][]::new));
    Ensemble files = null;
    if (ensemble != null) {
      List<Member> members = new ArrayList<>(ensemble.members());
      for (Carried run : runs) {
        members.add(Member.joined(run.id(), List.of(Objects.requireNonNull(run.files()))));
      }
      files = new Ensemble(members, ensemble.missing());
    }
    List<Output> outputs = new ArrayList<>();
    for (Output output : tabled) {
      int column = outputs.size();
      DoubleStream carried = runs.stream().mapToDouble(run -> run.values()[column]);
      outputs.add(
          new Output(
              output.id(),
              DoubleStream.concat(Arrays.stream(output.values()), carried).toArray(),
              output.observed()));
    }
    return new WaveRuns(joined, files, outputs);
  }
}
