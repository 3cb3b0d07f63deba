package io.ratesmith.pricing.internal.price;

import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Reason;
import io.ratesmith.Workers;
import io.ratesmith.design.ColumnKinds;
import io.ratesmith.design.Input;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.Rebasing;
import io.ratesmith.design.Term;
import io.ratesmith.design.ThinLevels;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.Effect;
import io.ratesmith.model.Estimate;
import io.ratesmith.model.FitStatistics;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelWithoutInference;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Provenance;
import io.ratesmith.model.RowFamily;
import io.ratesmith.model.Scoring;
import io.ratesmith.spi.Distribution;
import io.ratesmith.spi.Link;
import io.ratesmith.table.Column;
import io.ratesmith.table.LevelMatch;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A fitted model as it prices: some terms held at one value, some offsets added, and its linear predictor shifted. */
final class PricedModel implements ModelWithoutInference {
    private final MeanModel fitted;
    // The cells of the held terms, and those terms' places in the fitted model.
    private final Map<String, String> cells;
    private final Set<Integer> heldTerms;
    private final List<Integer> keptTerms;
    private final List<Term> added;
    private final double shift;
    private final List<Term> terms;
    private final Map<Further, MeanModel> further = new EnumMap<>(Further.class);

    private PricedModel(
            MeanModel fitted, Map<String, String> cells, Set<Integer> heldTerms, List<Term> added, double shift) {
        this.fitted = fitted;
        this.cells = cells;
        this.heldTerms = heldTerms;
        this.keptTerms = IntStream.range(0, fitted.terms().size())
                .filter(term -> !heldTerms.contains(term))
                .boxed()
                .toList();
        this.added = added;
        this.shift = shift;
        this.terms = Stream.concat(keptTerms.stream().map(fitted.terms()::get), added.stream())
                .toList();
        fitted.further()
                .forEach((kind, its) ->
                        further.put(kind, new PricedModel(its, cells, termsWithin(its, cells), List.of(), 0)));
    }

    /**
     * A model whose terms in some held columns join its base. A column that shares a term with one that is not held keeps
     * all its terms, and reads its value from the tariff's derivation.
     */
    static MeanModel holding(MeanModel model, Map<String, String> values, double shift) {
        Map<String, String> held = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        held.putAll(values);
        List<Set<String>> read =
                Predictors.termsOf(model).stream().map(PricedModel::columnsOf).toList();
        for (boolean shrank = true; shrank; ) {
            shrank = false;
            for (Set<String> columns : read) {
                if (!held.keySet().containsAll(columns)) {
                    shrank |= held.keySet().removeIf(columns::contains);
                }
            }
        }
        return Predictors.of(model).allMatch(one -> termsWithin(one, held).isEmpty())
                ? model
                : new PricedModel(model, held, termsWithin(model, held), List.of(), shift);
    }

    // The places of the terms that read held columns alone.
    private static Set<Integer> termsWithin(MeanModel model, Map<String, String> held) {
        Set<Integer> within = new TreeSet<>();
        for (int term = 0; term < model.terms().size(); term++) {
            Set<String> read = columnsOf(model.terms().get(term));
            if (!read.isEmpty() && held.keySet().containsAll(read)) {
                within.add(term);
            }
        }
        return within;
    }

    /** A model with more terms, which have no coefficients. */
    static MeanModel adding(MeanModel model, List<Term> offsets, double shift) {
        return new PricedModel(model, Map.of(), Set.of(), offsets, shift);
    }

    /** The columns that a term reads, which match in any case. */
    static Set<String> columnsOf(Term term) {
        Set<String> columns = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        term.inputs().forEach(input -> columns.addAll(input.expression().columns()));
        columns.removeAll(List.of("TRUE", "FALSE"));
        return columns;
    }

    private Table withHeldCells(Table policies) {
        Table table = policies;
        for (Map.Entry<String, String> cell : cells.entrySet()) {
            table = table.replacing(
                    cell.getKey(), () -> Column.ofTexts("", Collections.nCopies(policies.rowCount(), cell.getValue())));
        }
        return table;
    }

    /** Refuses a held value that the model has no effect for. */
    void requireKnownValues() {
        further.values().forEach(its -> ((PricedModel) its).requireKnownValues());
        Table policy = withHeldCells(Table.of(Column.ofNumbers("", 0)));
        for (int position : heldTerms) {
            for (Input input : fitted.terms().get(position).inputs()) {
                Column value = input.expression().evaluate(fitted.columnKinds().asFitted(policy));
                boolean isKnown = input instanceof Input.Levels levels
                        ? new LevelMatch(levels.labels()).find(value, 0) != LevelMatch.UNSEEN
                        : Double.isFinite(value.number(0));
                if (!isKnown) {
                    String remedy = input instanceof Input.Levels levels
                            ? Words.choices(value.text(0), levels.labels())
                            : "Give a number, or mean";
                    throw new InputException(
                            Reason.UNSEEN_LEVEL,
                            input.expression().label() + " was not fitted at " + Words.quoted(value.text(0)),
                            remedy);
                }
            }
        }
    }

    // The base levels of the held terms are of no account, since those terms stand at one value.
    private Map<String, String> forKeptTerms(Map<String, String> baseLevels) {
        Map<String, String> kept = new LinkedHashMap<>(baseLevels);
        kept.keySet()
                .removeIf(key -> cells.containsKey(key)
                        || heldTerms.stream()
                                .anyMatch(
                                        term -> fitted.terms().get(term).name().equals(key)));
        return kept;
    }

    // The base has no interval once it holds other terms' effects.
    @Override
    public Estimate base(Map<String, String> baseLevels) {
        Estimate base = fitted.base(forKeptTerms(baseLevels));
        if (heldTerms.isEmpty()) {
            return new Estimate(base.value() + shift, base.stdError(), base.lower() + shift, base.upper() + shift);
        }
        Table policy = fitted.columnKinds().asFitted(withHeldCells(Table.of(Column.ofNumbers("", 0))));
        double sum = base.value() + shift;
        for (int position : heldTerms) {
            List<Input> inputs = fitted.terms().get(position).inputs();
            sum += fitted.effectAt(
                    position,
                    inputs.stream()
                            .mapToDouble(input -> new InputReader(input, Map.of()).read(policy))
                            .toArray());
        }
        return Estimate.withoutError(sum);
    }

    @Override
    public List<Effect> effects(Map<String, String> baseLevels) {
        return fitted.effects(forKeptTerms(baseLevels)).stream()
                .filter(effect -> terms.contains(effect.term()))
                .toList();
    }

    @Override
    public double effectAt(int term, double... inputs) {
        return term < keptTerms.size()
                ? fitted.effectAt(keptTerms.get(term), inputs)
                : ((OverrideTerm) terms.get(term)).effectAt(inputs);
    }

    @Override
    public Estimate estimateOf(List<Rebasing.Share> shares) {
        return fitted.estimateOf(shares.stream()
                .map(share -> new Rebasing.Share(keptTerms.get(share.term()), share.inputs(), share.sign()))
                .toList());
    }

    @Override
    public Predictions predict(Table table, Scoring scoring) {
        Predictions predictions = fitted.predict(withHeldCells(table), scoring);
        if (shift == 0 && added.isEmpty()) {
            return predictions;
        }
        double[] factors = factors(table, scoring);
        double[] means = predictions.values();
        Arrays.setAll(means, row -> means[row] * factors[row]);
        return predictions.with(Predictions.PREDICTION, means);
    }

    // Each row's mean over that of the fitted model.
    private double[] factors(Table table, Scoring scoring) {
        double[] moves = added.isEmpty()
                ? new double[table.rowCount()]
                : Predictor.of(added)
                        .encode(columnKinds().asFitted(table), true, Notices.of(false), Workers.of(1))
                        .offsets();
        if (link().isMultiplicative()) {
            return Arrays.stream(moves).map(move -> Math.exp(move + shift)).toArray();
        }
        double[] rates = fitted.predict(withHeldCells(table), scoring.with(Scoring.Setting.PER_UNIT))
                .values();
        Arrays.setAll(moves, row -> link().mean(link().predictor(rates[row]) + moves[row] + shift) / rates[row]);
        return moves;
    }

    @Override
    public double[] variancesOfSums(Table table, double[] weights, Codes groups, Scoring scoring) {
        double[] scaled = factors(table, scoring);
        Arrays.setAll(scaled, row -> weights[row] == 0 ? 0 : weights[row] * scaled[row]);
        return fitted.variancesOfSums(withHeldCells(table), scaled, groups, scoring);
    }

    @Override
    public ThinLevels thinLevels() {
        return fitted.thinLevels().renumbered(keptTerms::indexOf);
    }

    @Override
    public ColumnKinds columnKinds() {
        return fitted.columnKinds().without(cells::containsKey);
    }

    @Override
    public List<Term> terms() {
        return terms;
    }

    @Override
    public Distribution distribution() {
        return fitted.distribution();
    }

    @Override
    public Map<Further, MeanModel> further() {
        return Collections.unmodifiableMap(further);
    }

    @Override
    public List<RowFamily> rowFamilies(Table table, Scoring scoring) {
        return fitted.rowFamilies(withHeldCells(table), scoring);
    }

    @Override
    public Link link() {
        return fitted.link();
    }

    @Override
    public FitStatistics statistics() {
        return fitted.statistics();
    }

    @Override
    public Provenance provenance() {
        return fitted.provenance();
    }

    @Override
    public List<Diagnostic> varianceWarnings() {
        return fitted.varianceWarnings();
    }

    @Override
    public List<Diagnostic> diagnostics() {
        return fitted.diagnostics();
    }

    @Override
    public List<String> warnings() {
        return fitted.warnings();
    }

    @Override
    public Node summary() {
        return fitted.summary();
    }

    @Override
    public Node state() {
        return fitted.state();
    }
}
