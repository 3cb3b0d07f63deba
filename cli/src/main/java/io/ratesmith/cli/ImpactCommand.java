package io.ratesmith.cli;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Ratesmith;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.TopLevel;
import io.ratesmith.io.ModelFiles;
import io.ratesmith.model.MeanModel;
import io.ratesmith.pricing.Impact;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.pricing.results.ImpactResult;
import io.ratesmith.report.Report;
import io.ratesmith.table.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Sets a new tariff against an old one, or against the premiums in force.")
final class ImpactCommand extends JudgingCommand {
    @Parameters(index = "0", paramLabel = "TARIFF", description = "The new tariff.json.")
    Path file = Path.of("");

    @Parameters(index = "1", paramLabel = "DATA", description = "The policies.")
    Path data = Path.of("");

    @ArgGroup(multiplicity = "1")
    Baseline baseline = new Baseline();

    @Option(names = "--by", order = 3, paramLabel = "COL,...", description = "Winners and losers by these.")
    List<String> by = new ArrayList<>();

    @Option(
            names = "--cap",
            order = 4,
            paramLabel = "SHARE",
            description = "What it costs to limit increases to this, such as 0.1.")
    @Nullable
    Double cap;

    @Option(
            names = "--lapse",
            order = 5,
            paramLabel = "MODEL",
            description = "A lapse model, for the policies, premium and margin that remain.")
    @Nullable
    Path lapse;

    @Option(
            names = "--change",
            order = 6,
            paramLabel = "COL",
            description = "Its column of the change in price, where 0.1 is 10%% more.")
    @Nullable
    String change;

    ImpactCommand(Console console) {
        super(console);
    }

    // The policies in force have no last day yet, so each counts once.
    @Override
    boolean needsExposure() {
        return false;
    }

    @Override
    void run(Supplier<Ratesmith> platform) {
        if ((lapse == null) != (change == null)) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    "a lapse model goes with its column of the change in price",
                    "Give both --lapse and --change");
        }
        Notices notices = Notices.of(scoring.rows.strict);
        Tariff tariff = ModelFiles.loadTariff(platform.get(), file);
        Table table = rows(data, tariff, notices);
        Impact impact = impact(tariff, table, platform.get());
        List<Path> inputs = Stream.of(Stream.of(file, data), Stream.ofNullable(baseline.old), Stream.ofNullable(lapse))
                .flatMap(some -> some)
                .toList();
        OptionalDouble limit = cap == null ? OptionalDouble.empty() : OptionalDouble.of(cap);
        ImpactResult result = lapse == null || change == null
                ? impact.result(TopLevel.items(by), limit)
                : impact.result(
                        TopLevel.items(by),
                        limit,
                        ModelFiles.loadModel(platform.get(), lapse).as(MeanModel.class),
                        change);
        finish(result.summary(), notices, inputs, whole -> Report.ofImpact(whole, tariff, table.source()));
    }

    private Impact impact(Tariff tariff, Table table, Ratesmith ratesmith) {
        if (baseline.old != null) {
            return Impact.of(tariff, ModelFiles.loadTariff(ratesmith, baseline.old), table, scoring.settings());
        }
        return baseline.byPeril.isEmpty()
                ? Impact.of(tariff, baseline.current, table, scoring.settings())
                : Impact.of(tariff, baseline.byPeril, table, scoring.settings());
    }

    static final class Baseline {
        @Option(names = "--old", order = 1, paramLabel = "TARIFF", description = "The old tariff.json.")
        @Nullable
        Path old;

        @Option(
                names = "--current",
                order = 2,
                paramLabel = "COL",
                description = "The premium in force, per unit of exposure.")
        String current = "";

        @Option(
                names = "--current-of",
                order = 2,
                paramLabel = "PERIL=COL",
                description = "The same of one peril. Give it for each, to compare peril by peril.")
        Map<String, String> byPeril = new LinkedHashMap<>();
    }
}
