package io.ratesmith.cli;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Ratesmith;
import io.ratesmith.Reason;
import io.ratesmith.io.ModelFiles;
import io.ratesmith.io.Outputs;
import io.ratesmith.io.Tables;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.OrdinalModel;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scorer;
import io.ratesmith.model.Scoring;
import io.ratesmith.model.Scoring.Setting;
import io.ratesmith.pricing.FitChecks;
import io.ratesmith.table.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Scores a table with a saved model or tariff.")
final class PredictCommand extends BaseCommand {
    @Parameters(index = "0", paramLabel = "MODEL", description = "A model from fit --save, or a tariff.json.")
    Path model = Path.of("");

    @Parameters(index = "1", paramLabel = "DATA", description = "The table to score.")
    Path data = Path.of("");

    @Option(
            names = "--out",
            order = 1,
            paramLabel = "FILE",
            description = "Write here, not to standard output: CSV, or Parquet if the name ends in .parquet.")
    @Nullable
    Path out;

    @Option(names = "--se", order = 2, description = "Add std_error.")
    boolean standardErrors;

    @Option(names = "--per-unit", order = 4, description = "Predict for one unit of exposure, or one trial.")
    boolean perUnit;

    @Option(
            names = "--residuals",
            order = 5,
            split = ",",
            paramLabel = "KIND",
            description =
                    "Add residuals: response, pearson, deviance or anscombe, plain and standardised; quantile; or partial, for each term.")
    List<ResidualKind> residuals = new ArrayList<>();

    @Option(
            names = "--seed",
            order = 7,
            paramLabel = "N",
            description = "The seed of the quantile residuals (default: 1).")
    long seed = 1;

    @Option(names = "--rearrange", order = 6, description = "Sort each row's quantiles, so that they cannot cross.")
    boolean rearrange;

    @Mixin
    ScoringOptions options = new ScoringOptions();

    PredictCommand(Console console) {
        super(console);
    }

    @Override
    void run(Supplier<Ratesmith> platform) {
        Notices notices = Notices.of(options.rows.strict);
        Table table = options.rows.filter(read(data, options.rows), notices);
        Scorer scorer = ModelFiles.load(platform.get(), model);
        console.working("scoring");
        Predictions predictions = scorer.predict(table, scoring());
        predictions.diagnostics().forEach(notices::warn);
        Predictions results = withResiduals(predictions, scorer, table, notices);
        if (out == null && !json) {
            console.print(Tables.csv(table, results));
            console.warn(notices.diagnostics());
            return;
        }
        Node.Builder summary = Node.builder().put("rows", table.rowCount());
        if (out == null) {
            results.names().forEach(name -> summary.put(name, results.column(name)));
        } else {
            try (Outputs outputs = Outputs.beside(List.of(model, data))) {
                outputs.write(out, Tables.content(table, results, out));
                outputs.commit();
            }
            summary.put("columns_added", Node.texts(results.names())).put("file", out.toString());
        }
        show(withEarlierWarnings(summary.build(), notices), TextLayout::of);
    }

    private Scoring scoring() {
        Scoring scoring = options.settings();
        scoring = standardErrors ? scoring.with(Setting.STANDARD_ERRORS) : scoring;

        scoring = perUnit ? scoring.with(Setting.PER_UNIT) : scoring;
        return rearrange ? scoring.with(Setting.REARRANGE) : scoring;
    }

    private Predictions withResiduals(Predictions predictions, Scorer scorer, Table table, Notices notices) {
        Predictions results = predictions;
        for (ResidualKind kind : residuals) {
            if (kind == ResidualKind.QUANTILE || kind == ResidualKind.PARTIAL) {
                // A residual is that of the row's own exposure, even beside a prediction per unit.
                FitChecks checks = FitChecks.of(requireResiduals(scorer), table)
                        .scoring(options.settings())
                        .seed(seed);
                Predictions added =
                        kind == ResidualKind.QUANTILE ? checks.quantileResiduals() : checks.partialResiduals();
                added.diagnostics().forEach(notices::warn);
                for (String name : added.names()) {
                    results = results.with(name, added.column(name));
                }
            } else if (requireResiduals(scorer) instanceof MeanModel mean) {
                MeanModel.Residual own = MeanModel.Residual.valueOf(kind.name());
                String name = kind.name().toLowerCase(Locale.ROOT) + "_residual";
                results = results.with(name, mean.residuals(table, own, false, scoring()))
                        .with("standardised_" + name, mean.residuals(table, own, true, scoring()));
            } else {
                throw new InputException(
                        Reason.UNSUPPORTED,
                        Place.ofFile(model.toString()),
                        "an ordinal model has only quantile residuals",
                        "Pass --residuals quantile");
            }
        }
        return results;
    }

    private FittedModel requireResiduals(Scorer scorer) {
        if (scorer instanceof MeanModel || scorer instanceof OrdinalModel) {
            return (FittedModel) scorer;
        }
        throw new InputException(
                Reason.UNSUPPORTED,
                Place.ofFile(model.toString()),
                "only a GLM or a GAM has residuals, or another model with a family",
                "Leave out --residuals");
    }

    /** Those of {@link MeanModel.Residual}, and those of {@link FitChecks}. */
    enum ResidualKind {
        RESPONSE,
        PEARSON,
        DEVIANCE,
        ANSCOMBE,
        QUANTILE,
        PARTIAL
    }
}
