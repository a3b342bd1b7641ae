package dev.winnow.cli;

import dev.winnow.base.InputException;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.tables.AnalysisTable;
import dev.winnow.stage.tables.ResultView;
import dev.winnow.stage.tables.TableCatalogue;
import dev.winnow.stage.tables.TableContents;
import java.io.Writer;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "export", description = "Writes a table of the last result as CSV.")
final class ExportVerb extends StudyVerb {
  @Parameters(
      index = "1",
      paramLabel = "TABLE",
      completionCandidates = Names.class,
      description =
          "${COMPLETION-CANDIDATES}; or one of an analysis, such as posterior or sensitivity.")
  private String table = "";

  @Option(names = "--wave", paramLabel = "N", description = "The wave. The default is the last.")
  private @Nullable Integer wave;

  @Option(
      names = "--method",
      paramLabel = "NAME",
      description = "For an analysis's table, its method. The default is the latest.")
  private @Nullable String method;

  @Override
  void run(Session session, Writer out) {
    boolean ofAnalysis = AnalysisTable.NAMES.contains(table);
    if (ofAnalysis ? wave != null : method != null) {
      throw new InputException(
          ofAnalysis ? "--wave" : "--method",
          "the table " + table + " belongs to " + (ofAnalysis ? "an analysis." : "a wave."),
          "Choose it with " + (ofAnalysis ? "--method." : "--wave."));
    }
    TableContents contents =
        ofAnalysis
            ? AnalysisTable.latest(session, table, method).contents()
            : TableCatalogue.open(table, ResultView.latest(session, wave));
    contents.writeCsv(out);
  }

  /** The names that the help lists. */
  static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return TableCatalogue.exported().iterator();
    }
  }
}
