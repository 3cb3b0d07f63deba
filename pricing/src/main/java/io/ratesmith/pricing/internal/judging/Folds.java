package io.ratesmith.pricing.internal.judging;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Ratesmith;
import io.ratesmith.Reason;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Portfolio;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.QuantileModel;
import io.ratesmith.model.Scorer;
import io.ratesmith.model.Scoring;
import io.ratesmith.partition.PartitionedTable;
import io.ratesmith.pricing.Premium;
import io.ratesmith.pricing.RatedPeril;
import io.ratesmith.pricing.Study;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A seeded split of a table into folds, each of which is scored by a refit on the others. */
public final class Folds {
    private static final int MOST_FOLDS = 100;

    private final Ratesmith ratesmith;
    private final Scorer scorer;
    private final Table table;
    private final Codes folds;
    private final Function<RatedPeril, Study> studyOf;
    // A tariff's refits are scored twice: for their means, and for their quantiles.
    private final Map<Integer, Scorer> refits = new HashMap<>();

    /** A tariff is refitted with its models of the mean alone. */
    public Folds(Ratesmith ratesmith, Scorer scorer, Table table, int count, long seed) {
        this(ratesmith, scorer, table, count, seed, peril -> Study.of(peril.specs()));
    }

    /** {@code studyOf} gives the study that refits one peril of a tariff. */
    public Folds(
            Ratesmith ratesmith,
            Scorer scorer,
            Table table,
            int count,
            long seed,
            Function<RatedPeril, Study> studyOf) {
        int most = Math.min(MOST_FOLDS, table.rowCount());
        if (count < 2 || count > most) {
            throw new InputException(Reason.BAD_SETTING, "there are " + count + " folds", "Give from 2 to " + most);
        }
        this.ratesmith = ratesmith;
        this.scorer = scorer;
        this.table = table;
        this.studyOf = studyOf;
        this.folds = Codes.dealt(table.rowCount(), count, seed);
    }

    public Segments segments(int[] rows) {
        return Segments.numbered("fold", folds.select(rows));
    }

    // A level that only the held-out fold has is no fault of the data, so it takes the base level.
    public Outcomes outcomes(Scoring scoring, Notices notices) {
        if (scorer instanceof Tariff tariff && tariff.ratedPerils().stream().anyMatch(RatedPeril::isJudged)) {
            notices.warn(
                    Reason.APPROXIMATION,
                    Place.NOWHERE,
                    "The folds refit the tariff's models alone, so they predict with its control variables and without"
                            + " its overrides",
                    "To judge it as it prices, use rows that it was not fitted on, without `folds`");
        }
        List<Outcomes> parts = IntStream.range(0, folds.count())
                .mapToObj(fold -> Outcomes.of(
                        refit(fold),
                        table.select(rows(fold, true)),
                        scoring.with(Scoring.Setting.UNSEEN_AS_BASE),
                        notices))
                .toList();
        List<Double> grades = parts.stream()
                .flatMap(part -> part.grades().grades().stream())
                .distinct()
                .sorted()
                .toList();
        return Outcomes.combine(table, grades, column -> gather(fold -> column.apply(parts.get(fold))));
    }

    /** The quantiles of a tariff, each from the refit without the row's fold. */
    public List<Promise> promises(BiFunction<Tariff, Table, List<Promise>> onRows) {
        List<List<Promise>> parts = IntStream.range(0, folds.count())
                .mapToObj(fold -> onRows.apply((Tariff) refit(fold), table.select(rows(fold, true))))
                .toList();
        List<Promise> promises = new ArrayList<>();
        for (Promise first : parts.get(0)) {
            int position = promises.size();
            promises.add(new Promise(
                    first.peril(),
                    first.tau(),
                    gather(fold -> parts.get(fold).get(position).kept()),
                    gather(fold -> parts.get(fold).get(position).chances()),
                    gather(fold -> parts.get(fold).get(position).weights())));
        }
        return promises;
    }

    public Predictions predictions(Scoring scoring) {
        List<Predictions> parts = IntStream.range(0, folds.count())
                .mapToObj(fold -> refit(fold).predict(table.select(rows(fold, true)), scoring))
                .toList();
        List<String> names = parts.get(0).names();
        Predictions all =
                Predictions.of(names.get(0), gather(fold -> parts.get(fold).values()), List.of());
        for (String name : names) {
            all = all.with(name, gather(fold -> parts.get(fold).column(name)));
        }
        return all;
    }

    private double[] gather(IntFunction<double[]> ofFold) {
        List<double[]> parts =
                IntStream.range(0, folds.count()).mapToObj(ofFold).toList();
        int[] next = new int[folds.count()];
        return Arrays.stream(folds.ofRow())
                .mapToDouble(fold -> parts.get(fold)[next[fold]++])
                .toArray();
    }

    private int[] rows(int fold, boolean inside) {
        return IntStream.range(0, table.rowCount())
                .filter(row -> (folds.ofRow()[row] == fold) == inside)
                .toArray();
    }

    private Scorer refit(int fold) {
        return scorer instanceof Tariff ? refits.computeIfAbsent(fold, this::fitWithout) : fitWithout(fold);
    }

    private Scorer fitWithout(int fold) {
        ratesmith.workers().progress("cross-validating", fold, folds.count());
        Table training = table.select(rows(fold, false));
        if (scorer instanceof Tariff tariff) {
            return tariff.with(Optional.empty())
                    .with(Premium.NET)
                    .withEach(peril -> studyOf.apply(peril)
                            .price(
                                    ratesmith,
                                    PartitionedTable.of(peril.covered(peril.withOwnClaims(training))),
                                    Optional.empty())
                            .tariff()
                            .ratedPerils()
                            .get(0)
                            .named(peril.name(), peril.cover()));
        }
        ModelSpec spec = ((FittedModel) scorer).provenance().spec().without("where");
        return ratesmith.fit(
                scorer instanceof QuantileModel ? spec.with("se", "none") : spec,
                training,
                new Portfolio(table, spec.volume()));
    }
}
