package dev.winnow.stage.match;

import dev.winnow.base.Text;
import dev.winnow.match.PointEvaluator;
import dev.winnow.match.Risk;
import dev.winnow.match.WaveCriteria;
import dev.winnow.metric.OutputId;
import dev.winnow.metric.Target;
import dev.winnow.space.EmulatorInputs;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.tables.MetricTable;
import dev.winnow.study.MatchRule;
import dev.winnow.study.Study;
import dev.winnow.table.Design;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Looks among a wave's own runs for any that match the targets although an earlier wave had ruled
 * them out, and says how to undo that.
 */
record Readmission(Session session, TrainedWaves criteria, int number) {
  Optional<String> advice() {
    if (number == 1 || rule(number - 1).risk() == 0) {
      return Optional.empty();
    }
    TrainedWaves.Trained wave = criteria.wave(number);
    List<String> good = goodRuns(wave);
    Design design = wave.inputs().design();
    EmulatorInputs inputs = new EmulatorInputs(session.study().space());
    double[][] points =
        Arrays.stream(design.rowsOf(good))
            .mapToObj(row -> inputs.of(design.values()[row]))
            .toArray(double[][]::new);
    SortedMap<Integer, Double> needed = new TreeMap<>();
    Set<String> lost = new LinkedHashSet<>();
    for (int earlier = 1; earlier < number && points.length > 0; earlier++) {
      WaveCriteria tests = criteria.plan(earlier).waves().get(earlier - 1).criteriaOnInputs();
      double[] values = PointEvaluator.deciding(earlier - 1, tests, points);
      for (int i = 0; i < values.length && metrics(number).containsAll(metrics(earlier)); i++) {
        if (values[i] > tests.rule().cutoff()) {
          lost.add(good.get(i));
          needed.merge(earlier, Risk.roundedUp(1.1 * values[i]), Math::max);
        }
      }
    }
    return Optional.of(lost)
        .filter(members -> !members.isEmpty())
        .map(
            members ->
                Text.format(
                    "In wave %d, %s matched the targets from outside the NROY space: %s. The"
                        + " emulators of wave %s were wrong there. To readmit that region, set %s;"
                        + " no member is run again.",
                    number,
                    Text.count(members.size(), "run"),
                    Text.list(members),
                    Text.list(needed.keySet()),
                    setting(needed)));
  }

  private MatchRule rule(int wave) {
    return criteria.wave(wave).inputs().wave().rule();
  }

  private Set<String> metrics(int wave) {
    return criteria.risk(wave).targets().stream()
        .map(target -> target.id().metric())
        .collect(Collectors.toSet());
  }

  /** A run is good if its own values are as near to the targets as the truth's would be. */
  private List<String> goodRuns(TrainedWaves.Trained wave) {
    WaveRisk risk = criteria.risk(number);
    int allowed = risk.rule().allowed();
    double cutoff = Risk.cutoffOfStatedErrors(risk.targets().size(), allowed, Risk.USUAL);
    Map<OutputId, double[]> values = new HashMap<>();
    MetricTable.read(session.folder(wave.reduced()))
        .forEach(one -> values.put(one.id(), one.values()));
    List<String> members = wave.reduced().facts().roster().members();
    int[] misses = new int[members.size()];
    for (Target target : risk.targets()) {
      double[] own = Objects.requireNonNull(values.get(target.id()));
      Arrays.setAll(
          misses,
          m ->
              misses[m]
                  + (Math.abs(target.accepted().gap(own[m])) <= cutoff * target.sd() ? 0 : 1));
    }
    return IntStream.range(0, misses.length)
        .filter(m -> misses[m] <= allowed)
        .mapToObj(members::get)
        .filter(member -> !wave.inputs().carried().contains(member))
        .toList();
  }

  /** Waves that share an entry of the study can be told apart only by a schedule. */
  private String setting(SortedMap<Integer, Double> needed) {
    Study study = session.study();
    if (needed.keySet().stream().allMatch(wave -> hasOwnEntry(study, wave))) {
      return needed.entrySet().stream()
          .map(one -> study.wave(one.getKey()).key() + ".cutoff=" + Text.exact(one.getValue()))
          .collect(Collectors.joining(" and "));
    }
    return IntStream.rangeClosed(1, number)
        .mapToObj(
            wave -> Text.exact(needed.getOrDefault(wave, criteria.risk(wave).rule().cutoff())))
        .collect(Collectors.joining(",", "match.cutoff=[", "]"));
  }

  private static boolean hasOwnEntry(Study study, int wave) {
    String key = study.wave(wave).key();
    return !study.wave(wave + 1).key().equals(key)
        && (wave == 1 || !study.wave(wave - 1).key().equals(key));
  }
}
