package io.ratesmith.quantile.internal;

import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Parts;
import io.ratesmith.Reason;
import io.ratesmith.Workers;
import io.ratesmith.design.Design;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.Term;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.model.Coefficient;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Provenance;
import io.ratesmith.model.QuantileModel;
import io.ratesmith.model.Scoring;
import io.ratesmith.model.Scoring.Setting;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;

/** A fitted quantile regression. */
final class FittedQuantiles implements QuantileModel {
    private final Provenance provenance;
    private final State state;
    private final Workers workers;

    FittedQuantiles(Provenance provenance, State state, Workers workers) {
        this.provenance = provenance;
        this.state = state;
        this.workers = workers;
    }

    @Override
    public Provenance provenance() {
        return provenance;
    }

    @Override
    public List<Term> terms() {
        return state.predictor.terms();
    }

    @Override
    public List<String> warnings() {
        return Diagnostic.messages(state.warnings);
    }

    @Override
    public List<Diagnostic> diagnostics() {
        return state.warnings;
    }

    @Override
    public double[] levels() {
        return state.levels.stream().mapToDouble(FittedLevel::level).toArray();
    }

    @Override
    public Predictions predict(Table table, Scoring scoring) {
        Notices notices = Notices.of(scoring.has(Setting.STRICT));
        Design design = encode(table, scoring, notices);
        double[] offsets = design.offsets();
        List<double[]> quantiles = state.levels.stream()
                .map(level -> Vectors.plus(design.times(level.coefficients()), 1, offsets))
                .toList();
        if (scoring.has(Setting.REARRANGE)) {
            rearrange(quantiles);
        } else {
            Crossings crossings = new Crossings();
            quantiles.forEach(crossings::add);
            crossings.report(table, notices);
        }
        Predictions predictions = Predictions.of(name(Predictions.PREDICTION, 0), quantiles.get(0), notices);
        for (int i = 1; i < quantiles.size(); i++) {
            predictions = predictions.with(name(Predictions.PREDICTION, i), quantiles.get(i));
        }
        for (int i = 0; i < quantiles.size() && scoring.has(Setting.STANDARD_ERRORS); i++) {
            double[] errors = design.quadraticForms(state.levels
                    .get(i)
                    .covariance()
                    .orElseThrow(() -> new InputException(
                            Reason.UNSUPPORTED,
                            "this model has no standard errors",
                            "Fit it again with `se: bootstrap`")));
            Arrays.setAll(errors, row -> Double.isNaN(offsets[row]) ? Double.NaN : Math.sqrt(errors[row]));
            predictions = predictions.with(name(Predictions.STD_ERROR, i), errors);
        }
        return predictions;
    }

    private String name(String column, int level) {
        return state.levels.size() == 1
                ? column
                : column + "_" + Numerals.exact(state.levels.get(level).level());
    }

    // Chernozhukov, Fernández-Val and Galichon (2010): sorting never takes the quantiles further from the truth.
    private static void rearrange(List<double[]> quantiles) {
        double[] ofRow = new double[quantiles.size()];
        for (int row = 0; row < quantiles.get(0).length; row++) {
            for (int i = 0; i < ofRow.length; i++) {
                ofRow[i] = quantiles.get(i)[row];
            }
            Arrays.sort(ofRow);
            for (int i = 0; i < ofRow.length; i++) {
                quantiles.get(i)[row] = ofRow[i];
            }
        }
    }

    @Override
    public Predictions predictAt(Table table, double[] levelOfRow, Scoring scoring) {
        Notices notices = Notices.of(scoring.has(Setting.STRICT));
        Design design = encode(table, scoring, notices);
        double[] quantiles = design.offsets();
        double[] levels = levels();
        workers.blocks(quantiles.length, (from, to) -> {
            for (int row = from; row < to; row++) {
                quantiles[row] += Double.isNaN(levelOfRow[row])
                        ? Double.NaN
                        : interpolate(design.row(row), levels, levelOfRow[row]);
            }
        });
        return Predictions.of(Predictions.PREDICTION, quantiles, notices);
    }

    private double interpolate(double[] x, double[] levels, double level) {
        int found = Arrays.binarySearch(levels, level);
        int upper = Math.min(found >= 0 ? found : -found - 1, levels.length - 1);
        double atUpper = Vectors.dot(x, state.levels.get(upper).coefficients());
        if (upper == 0 || level >= levels[upper]) {
            return atUpper;
        }
        double share = (levels[upper] - level) / (levels[upper] - levels[upper - 1]);
        return atUpper + share * (Vectors.dot(x, state.levels.get(upper - 1).coefficients()) - atUpper);
    }

    private Design encode(Table table, Scoring scoring, Notices notices) {
        return state.predictor.encodeForScoring(
                table, scoring.has(Setting.UNSEEN_AS_BASE), state.nullDirection, notices, workers);
    }

    @Override
    public Node summary() {
        return Node.builder()
                .put("model", provenance.model())
                .put("formula", provenance.spec().formula().toString())
                .put("rows_used", (double) provenance.rows())
                .put("crossing_rows", state.crossingRows)
                .put(
                        "quantiles",
                        state.levels,
                        level -> level.figures()
                                .put("coefficients", coefficients(level), Coefficient::save)
                                .build())
                .put("least_squares", state.leastSquares, Coefficient::save)
                .putAll(Diagnostic.summary(state.warnings))
                .build();
    }

    @Override
    public List<Fit> fits() {
        return state.levels.stream()
                .map(level ->
                        new Fit(level.level(), level.objective(), level.pseudoR2(), List.copyOf(coefficients(level))))
                .toList();
    }

    @Override
    public List<Coefficient> leastSquares() {
        return state.leastSquares;
    }

    private List<Coefficient> coefficients(FittedLevel level) {
        double residualDf = (double) provenance.rows() - state.predictor.size() + state.aliased.cardinality();
        return coefficients(
                state.predictor, state.aliased, (name, contrast) -> level.coefficient(name, contrast, residualDf));
    }

    /** Each coefficient of a predictor, from its name and its weights over the fitted ones. */
    static List<Coefficient> coefficients(
            Predictor predictor, BitSet aliased, BiFunction<String, double[], Coefficient> estimate) {
        List<Coefficient> coefficients = new ArrayList<>();
        for (int term = 0; term < predictor.terms().size(); term++) {
            List<String> names = predictor.terms().get(term).coefficientNames();
            for (int j = 0; j < names.size(); j++) {
                coefficients.add(
                        aliased.get(predictor.start(term) + j)
                                ? new Coefficient(names.get(j), Double.NaN, Double.NaN, Double.NaN)
                                : estimate.apply(
                                        names.get(j),
                                        predictor.coefficient(term, j).weights()));
            }
        }
        return List.copyOf(coefficients);
    }

    @Override
    public Node state() {
        Node.Builder saved = Node.builder()
                .putAll(Diagnostic.state(state.warnings))
                .put("crossing_rows", state.crossingRows)
                .putAll(state.predictor.save())
                .put("aliased", state.aliased.stream().asDoubleStream().toArray())
                .put("null_direction", state.nullDirection)
                .put("levels", state.levels, FittedLevel::save);
        // A file without them is saved again as it was.
        if (!state.leastSquares.isEmpty()) {
            saved.put("least_squares", state.leastSquares, Coefficient::save);
        }
        return saved.build();
    }

    record State(
            Predictor predictor,
            List<FittedLevel> levels,
            BitSet aliased,
            double[] nullDirection,
            int crossingRows,
            List<Coefficient> leastSquares,
            List<Diagnostic> warnings) {
        static State load(Node saved, Parts parts) {
            Predictor predictor = Predictor.load(saved, parts);
            BitSet aliased = new BitSet();
            saved.get("aliased")
                    .asList()
                    .forEach(column -> aliased.set(Objects.checkIndex(column.asInt(), predictor.size())));
            List<Node> levels = saved.get("levels").asList();
            Objects.checkIndex(0, levels.size());
            return new State(
                    predictor,
                    levels.stream()
                            .map(level -> FittedLevel.load(level, predictor.size()))
                            .toList(),
                    aliased,
                    saved.get("null_direction").asNumbers(predictor.size()),
                    saved.get("crossing_rows").asInt(),
                    saved.find("least_squares").map(Node::asList).orElse(List.of()).stream()
                            .map(State::coefficient)
                            .toList(),
                    Diagnostic.loadAll(saved));
        }

        private static Coefficient coefficient(Node saved) {
            return new Coefficient(
                    saved.get("name").asText(),
                    saved.get("estimate").asNumberOrNaN(),
                    saved.get("std_error").asNumberOrNaN(),
                    saved.get("p_value").asNumberOrNaN());
        }
    }
}
