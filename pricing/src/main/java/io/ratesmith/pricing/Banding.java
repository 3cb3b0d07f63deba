package io.ratesmith.pricing;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Ratesmith;
import io.ratesmith.Reason;
import io.ratesmith.design.Level;
import io.ratesmith.formula.Expression;
import io.ratesmith.formula.Formula;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.Effect;
import io.ratesmith.model.FitStatistics;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.table.Table;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A fitted curve cut into bands.
 *
 * @param term the {@code band()} term, ready to paste
 * @param curve the fit with the curve
 * @param banded the fit with the bands in its place, on the same rows
 */
public record Banding(String term, FitStatistics curve, FitStatistics banded) {
    /**
     * Cuts the smooth of this name so that its steps are nearest to it in least squares, weighted by exposure. One of a
     * further formula is named as in {@code zero: s(age)}.
     */
    public static Banding of(Ratesmith ratesmith, MeanModel model, Table data, String name, int bands) {
        Map<String, Curve> curves = new LinkedHashMap<>();
        addCurves(model, Optional.empty(), curves);
        model.further().forEach((kind, its) -> addCurves(its, Optional.of(kind.key()), curves));
        Curve curve = curves.get(name);
        if (curve == null) {
            throw new InputException(
                    Reason.UNKNOWN_NAME,
                    "the model has no curve " + Words.quoted(name),
                    Words.choices(name, curves.keySet()));
        }
        Effect effect = curve.effect;
        int[] occupied = IntStream.range(0, effect.lines().size())
                .filter(line -> effect.lines().get(line).volume() > 0)
                .toArray();
        List<Effect.Line> lines =
                Arrays.stream(occupied).mapToObj(effect.lines()::get).toList();
        List<Level> levels = effect.term().levels();
        double[] values = Arrays.stream(occupied)
                .mapToDouble(line -> levels.get(line).inputs()[0])
                .toArray();
        if (bands < 2 || bands > Math.min(100, lines.size())) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    "the number of bands is " + bands,
                    "Give from 2 to " + Math.min(100, lines.size()));
        }
        Stream<Expression> cuts = Arrays.stream(firstLines(lines, bands))
                .mapToObj(line -> new Expression.Constant(roundCut(values[line - 1], values[line])));
        Expression band = Expression.Call.of(
                "band",
                Stream.concat(Stream.of(effect.term().inputs().get(0).expression()), cuts)
                        .toArray(Expression[]::new));
        ModelSpec spec = model.provenance()
                .spec()
                .without("where")
                .with("model", model.provenance().model());
        Function<ModelSpec, FitStatistics> fit =
                some -> ratesmith.fit(some, data).as(MeanModel.class).statistics();
        return new Banding(band.toString(), fit.apply(spec), fit.apply(curve.replacedBy(band, spec)));
    }

    /** @param option that of the further formula which has the curve; empty for the first */
    private record Curve(MeanModel owner, Optional<String> option, Effect effect) {
        ModelSpec replacedBy(Expression band, ModelSpec spec) {
            Formula formula = owner.provenance().spec().formula();
            List<List<Expression>> terms = new ArrayList<>(formula.terms());
            terms.set(owner.terms().indexOf(effect.term()) - (formula.hasIntercept() ? 1 : 0), List.of(band));
            Formula banded = formula.withTerms(terms);
            String rightSide =
                    banded.toString().substring(banded.response().toString().length());
            return option.map(key -> spec.with(key, rightSide.strip())).orElseGet(() -> spec.with(banded));
        }
    }

    private static void addCurves(MeanModel owner, Optional<String> option, Map<String, Curve> curves) {
        for (Effect effect : owner.effects()) {
            if (!effect.term().isCategorical()
                    && effect.term().inputs().size() == 1
                    && effect.lines().size() > 1) {
                curves.putIfAbsent(
                        option.map(key -> key + ": ").orElse("") + effect.term().name(),
                        new Curve(owner, option, effect));
            }
        }
    }

    // Fisher's (1958) exact grouping: best[b][i] is the most that b + 1 bands explain of the first i values.
    private static int[] firstLines(List<Effect.Line> lines, int bands) {
        int count = lines.size();
        double[] weights = new double[count + 1];
        double[] totals = new double[count + 1];
        for (int i = 0; i < count; i++) {
            weights[i + 1] = weights[i] + lines.get(i).volume();
            totals[i + 1] =
                    totals[i] + lines.get(i).volume() * lines.get(i).estimate().value();
        }
        double[][] best = new double[bands][count + 1];
        int[][] starts = new int[bands][count + 1];
        for (int band = 0; band < bands; band++) {
            for (int end = band + 1; end <= count; end++) {
                best[band][end] = -1;
                for (int start = band; start < (band == 0 ? 1 : end); start++) {
                    double sum = totals[end] - totals[start];
                    double explained =
                            (band == 0 ? 0 : best[band - 1][start]) + sum * sum / (weights[end] - weights[start]);
                    starts[band][end] = explained > best[band][end] ? start : starts[band][end];
                    best[band][end] = Math.max(best[band][end], explained);
                }
            }
        }
        int[] firsts = new int[bands - 1];
        for (int band = bands - 1, end = count; band > 0; band--) {
            end = starts[band][end];
            firsts[band - 1] = end;
        }
        return firsts;
    }

    // The shortest number that is above one value and at most the next.
    private static double roundCut(double below, double first) {
        return IntStream.rangeClosed(1, 17)
                .mapToDouble(digits -> BigDecimal.valueOf(first)
                        .round(new MathContext(digits, RoundingMode.FLOOR))
                        .doubleValue())
                .filter(cut -> cut > below)
                .findFirst()
                .orElse(first);
    }

    /** The results, as {@code bands --json} prints them. */
    public Node summary() {
        return Node.builder()
                .put("term", term)
                .put("deviance_cost", banded.deviance() - curve.deviance())
                .put("curve", curve.save().pick("deviance", "edf", "aic"))
                .put("banded", banded.save().pick("deviance", "edf", "aic"))
                .build();
    }
}
