package dev.winnow.report;

import dev.winnow.base.Location;
import dev.winnow.stage.core.Session;
import dev.winnow.workspace.Summary;
import dev.winnow.workspace.Workspace;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.text.StringEscapeUtils;
import org.apache.commons.text.StringSubstitutor;

/**
 * Writes {@code report.html}: the data, the scripts that draw it and the charting library, in one
 * file. Its content policy lets no other script run and nothing be fetched.
 */
public final class Report {
  private static final String D3 = "/META-INF/resources/webjars/d3/7.9.0/";
  private static final List<String> SCRIPTS =
      List.of("page", "figure", "table", "map", "envelope", "analysis");

  /** Data for a section that draws only on the outputs, which every section has. */
  private static final Optional<?> NOTHING_MORE = Optional.of(Map.of());

  private static final List<Section> SECTIONS =
      List.of(
          ofWaves("answer", AnswerText::of),
          ofAnalyses("posterior", "calibrate"),
          new Section(
              "methods",
              findings -> AnalysisData.of(findings, "calibrate").flatMap(any -> NOTHING_MORE)),
          ofAnalyses("evaluation", "evaluate"),
          ofAnalyses("twin", "twin"),
          ofAnalyses("sensitivity", "sensitivity"),
          ofAnalyses("array", "sites"),
          ofWaves("matrix", MatrixData::of),
          ofWaves("waves", WaveData::ranges),
          ofWaves("ensembles", findings -> NOTHING_MORE),
          ofWaves("series", WaveData::series),
          ofWaves("sites", findings -> NOTHING_MORE),
          ofWaves("eofs", EofData::of),
          ofWaves("validation", WaveData::validation),
          ofWaves("diagnosis", WaveData::diagnosis),
          ofWaves("runs", WaveData::runs),
          ofWaves("left-out", WaveData::leftOut),
          new Section("origin", Origin::of));

  private Report() {}

  private static Section ofWaves(String id, Function<PublishedResult, Optional<?>> data) {
    return new Section(
        id, findings -> findings.waves().isEmpty() ? Optional.empty() : data.apply(findings));
  }

  private static Section ofAnalyses(String id, String kind) {
    return new Section(id, findings -> AnalysisData.of(findings, kind));
  }

  /** Returns where a workspace's report is. */
  public static Location file(Session session) {
    return session.workspace().root().child(Workspace.REPORT);
  }

  /** Writes the report of a result that has just been published. */
  public static void write(Session session, Summary summary) throws IOException {
    byte[] page = page(new PublishedResult(session, summary)).getBytes(StandardCharsets.UTF_8);
    session.workspace().derivedFiles().putReport(page);
  }

  private static String page(PublishedResult findings) throws IOException {
    StringBuilder script = new StringBuilder("/*\n" + resource(D3 + "LICENSE") + "*/\n");
    script.append(resource(D3 + "dist/d3.min.js")).append(";\n");
    script.append("const COASTLINES = ").append(resource("coastlines.json")).append(";\n");
    for (String name : SCRIPTS) {
      script.append(resource(name + ".js"));
    }
    Map<String, Object> sections = new LinkedHashMap<>();
    for (Section section : SECTIONS) {
      Optional<?> data = section.data().apply(findings);
      if (data.isPresent()) {
        sections.put(section.id(), data.get());
        script.append(resource("sections/" + section.id() + ".js"));
      }
    }
    // A browser reads every line end as a line feed, and takes the digest of that.
    String code = script.append("Page.start();\n").toString().replace("\r\n", "\n");
    Map<String, String> parts =
        Map.of(
            "title", StringEscapeUtils.escapeHtml4(findings.summary().study()),
            "style", resource("report.css"),
            "data", PageJson.of(data(findings, sections)),
            "script", code,
            "digest", Base64.getEncoder().encodeToString(DigestUtils.sha256(code)));
    return new StringSubstitutor(parts)
        .setDisableSubstitutionInValues(true)
        .replace(resource("report.html"));
  }

  private static Map<String, Object> data(PublishedResult findings, Map<String, Object> sections) {
    PageTable waves =
        PageTable.of(
            "wave members carried outputs coverage cutoff risk allowed method fraction sd"
                .split(" "));
    for (Summary.Wave wave : findings.waves()) {
      waves.add(
          wave.wave(),
          wave.members(),
          wave.carried(),
          wave.outputs(),
          wave.coverage(),
          wave.cutoff(),
          wave.risk(),
          wave.allowed(),
          wave.method(),
          wave.fraction(),
          wave.fractionSd());
    }
    PageTable choices = PageTable.of("wave", "parameter", "choice", "share");
    findings.waves().forEach(wave -> wave.choices().forEach(choices::add));
    return new TreeMap<>(
        Map.of(
            "opening",
            findings.waves().isEmpty() ? 0 : findings.deciding().wave(),
            "waves",
            waves,
            "parameters",
            findings.summary().parameters(),
            "choices",
            choices,
            "units",
            Units.of(findings),
            "outputs",
            findings.outputs().forPage(),
            "sections",
            sections));
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = Objects.requireNonNull(Report.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
