package io.ratesmith.design;

import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Parts;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.Workers;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.formula.Expression;
import io.ratesmith.formula.Formula;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Words;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The right side of a formula with its levels and knots settled. It codes any table, and is saved with a model. */
public final class Predictor {
    private final List<Term> terms;
    private final ColumnKinds kinds;
    private final Remainders remainders;
    private final ThinLevels thinLevels;
    // 1 where the shapes hold as written, -1 where they turn round, and 0 where they are lifted.
    private final int shapeSign;
    // Of the terms' own columns, and of the columns that are fitted. They differ only by the remainders.
    private final Layout layout;
    private final Layout fittedLayout;

    private Predictor(List<Term> terms) {
        this(terms, ColumnKinds.NONE, Remainders.NONE, ThinLevels.NONE, 1);
    }

    private Predictor(
            List<Term> terms, ColumnKinds kinds, Remainders remainders, ThinLevels thinLevels, int shapeSign) {
        this.terms = List.copyOf(terms);
        this.kinds = kinds;
        this.remainders = remainders;
        this.thinLevels = thinLevels;
        this.shapeSign = shapeSign;
        this.layout = new Layout(this.terms, new int[0]);
        this.fittedLayout = remainders.all().isEmpty() ? layout : new Layout(this.terms, remainders.columns());
    }

    /** Settles the terms of a formula from summaries of the data. */
    @Internal
    public static Predictor prepare(Formula formula, Summaries data, Parts parts) {
        return new Predictor(Terms.prepare(formula, data, parts));
    }

    /** A predictor of the given terms. */
    public static Predictor of(List<Term> terms) {
        return new Predictor(terms);
    }

    /** A predictor of an intercept and the given terms. */
    @Internal
    public static Predictor withIntercept(List<Term> terms) {
        return new Predictor(
                Stream.concat(Stream.of(new Intercept()), terms.stream()).toList());
    }

    /** Reads what {@link #save} wrote. */
    public static Predictor load(Node saved, Parts parts) {
        List<Term> terms = saved.get("terms").asList().stream()
                .map(term -> Terms.load(term, parts))
                .toList();
        int size =
                terms.stream().mapToInt(term -> term.coefficientNames().size()).sum();
        return new Predictor(
                terms,
                ColumnKinds.load(saved.get("column_kinds"), terms),
                saved.find("remainders")
                        .map(list -> Remainders.load(list, size))
                        .orElse(Remainders.NONE),
                saved.find("thin_levels")
                        .map(list -> ThinLevels.load(list, terms))
                        .orElse(ThinLevels.NONE),
                1);
    }

    /** The terms and the kinds of their columns, for a model file. */
    public Node save() {
        Node.Builder saved = Node.builder().put("terms", terms, Terms::save).put("column_kinds", kinds.save());
        if (!remainders.all().isEmpty()) {
            saved.put("remainders", remainders.save());
        }
        if (!thinLevels.byTerm().isEmpty()) {
            saved.put("thin_levels", thinLevels.save());
        }
        return saved.build();
    }

    /** These terms, for tables whose columns hold the given kinds. */
    @Internal
    public Predictor expecting(ColumnKinds fitted) {
        return new Predictor(terms, fitted, remainders, thinLevels, shapeSign);
    }

    /** This predictor with terms in place of its own that have the same columns. */
    @Internal
    public Predictor withTerms(List<Term> settled) {
        return new Predictor(settled, kinds, remainders, thinLevels, shapeSign);
    }

    /** This predictor under a link that falls as the mean rises. A shape speaks of the mean, so it turns round. */
    @Internal
    public Predictor underFallingLink() {
        return new Predictor(terms, kinds, remainders, thinLevels, -1);
    }

    /** This predictor without its constraints. */
    @Internal
    public Predictor withoutShapes() {
        return new Predictor(terms, kinds, remainders, thinLevels, 0);
    }

    /** This predictor with one column fitted as X times a direction: the part that earlier columns leave of it. */
    @Internal
    public Predictor withRemainder(int column, double[] direction) {
        return new Predictor(terms, kinds, remainders.with(column, direction), thinLevels, shapeSign);
    }

    /** This predictor, warning of the rows that fall on these levels. */
    @Internal
    public Predictor with(ThinLevels found) {
        return new Predictor(terms, kinds, remainders, found, shapeSign);
    }

    /** The levels on which its fit had no claims. */
    @Internal
    public ThinLevels thinLevels() {
        return thinLevels;
    }

    /** What its columns held in the fit. */
    @Internal
    public ColumnKinds kinds() {
        return kinds;
    }

    /** The terms in the formula's order. An intercept comes first. */
    public List<Term> terms() {
        return terms;
    }

    /** Whether the first term is the intercept. */
    public boolean hasIntercept() {
        return !terms.isEmpty() && terms.get(0) instanceof Intercept;
    }

    /** The number of coefficients. */
    public int size() {
        return layout.size;
    }

    /** The position of the first coefficient of the term at this position. Terms need not lie in their own order. */
    public int start(int term) {
        return layout.starts[term];
    }

    /** The number of coefficients of the term at this position. */
    public int width(int term) {
        return layout.widths[term];
    }

    /** The coefficients of the terms that bring their own penalties. */
    @Internal
    public BitSet penalisedColumns() {
        BitSet columns = new BitSet();
        for (int term = 0; term < terms.size(); term++) {
            if (!terms.get(term).penalties().isEmpty()) {
                columns.set(start(term), start(term) + width(term));
            }
        }
        return columns;
    }

    /** The position of the term that has a coefficient. */
    @Internal
    public int termOf(int coefficient) {
        return IntStream.range(0, terms.size())
                .filter(term -> coefficient >= start(term) && coefficient < start(term) + width(term))
                .findFirst()
                .orElseThrow();
    }

    /**
     * The design of a table's rows.
     *
     * @param unseenAsBase whether an unseen level takes the base level, with a warning, instead of being refused
     */
    public Design encode(Table table, boolean unseenAsBase, Notices notices, Workers workers) {
        Table asFitted = kinds.checked(table, notices);
        // Each term collects its own warnings, so that their order does not depend on the threads.
        List<Notices> own = terms.stream().map(term -> Notices.of(false)).toList();
        List<CodedTerm> coded = workers.map(
                terms.size(),
                t -> new Encoder(asFitted, unseenAsBase, own.get(t))
                        .encode(terms.get(t))
                        .placedAt(layout.basisStarts[t]));
        own.forEach(ofTerm -> ofTerm.diagnostics().forEach(notices::warn));
        Design design = new Design(coded, layout, thinLevels, table.rowCount(), workers);
        if (!remainders.all().isEmpty()) {
            List<CodedTerm> fitted = new ArrayList<>(coded);
            fitted.addAll(remainders.on(design, layout.basisSize));
            design = new Design(fitted, fittedLayout, thinLevels, table.rowCount(), workers);
        }
        thinLevels.report(terms, design, table, notices);
        return design;
    }

    /**
     * As {@link #encode}, and reports the rows that lack a number, and those that the fit did not determine.
     *
     * @param nullDirection that of the fit's {@link Aliasing}; all 0 if no column was aliased
     */
    public Design encodeForScoring(
            Table table, boolean unseenAsBase, double[] nullDirection, Notices notices, Workers workers) {
        Design design = encode(table, unseenAsBase, notices, workers);
        Frame.reportMissing(table, numbersRead(table), notices);
        if (Arrays.stream(nullDirection).anyMatch(part -> part != 0)) {
            design.reportUndetermined(nullDirection, table, notices);
        }
        return design;
    }

    /** The numbers that the terms read from a table. */
    @Internal
    public List<Column> numbersRead(Table table) {
        Table asFitted = kinds.asFitted(table);
        return numericInputs().stream().map(input -> input.numbers(asFitted)).toList();
    }

    /** The numbers that no row may lack. */
    List<Expression> numericInputs() {
        return terms.stream()
                .flatMap(term -> term.inputs().stream())
                .filter(input -> input instanceof Input.Numeric number
                        && number.missing().isEmpty())
                .map(Input::expression)
                .distinct()
                .toList();
    }

    /** Those of them that only bands and curves read, so that {@code missing=TRUE} would keep every row. */
    List<Expression> numbersOfBandsAndCurves() {
        List<Expression> numbers = new ArrayList<>(numericInputs());
        for (Term term : terms) {
            for (Term factor : term.factors()) {
                if (!List.of(BandClasses.KIND, "s").contains(factor.kind())) {
                    factor.inputs().stream()
                            .filter(Input.Numeric.class::isInstance)
                            .forEach(input -> numbers.removeIf(number -> !Collections.disjoint(
                                    number.columns(), input.expression().columns())));
                }
            }
        }
        return numbers;
    }

    /** Rows a, over all coefficients, for each of which a'β must not be negative. */
    public List<double[]> constraints() {
        List<double[]> rows = new ArrayList<>();
        for (int term = 0; shapeSign != 0 && term < terms.size(); term++) {
            for (double[] own : terms.get(term).constraints()) {
                double[] row = new double[size()];
                Vectors.addTimes(row, start(term), own, 0, own.length, shapeSign);
                rows.add(remainders.fittedWeights(row));
            }
        }
        return rows;
    }

    /** The effect of one term at some inputs, as results show it. */
    public Contrast effect(int term, double... inputs) {
        Term shown = terms.get(term);
        BasisRow row = new BasisRow(shown.nonZeros());
        shown.basis(inputs, row);
        double[] byBasisFunction = new double[layout.basisSize];
        for (int k = 0; k < row.count; k++) {
            byBasisFunction[layout.basisStarts[term] + row.columns[k]] = row.values[k];
        }
        double[] weights = layout.fromBasis(byBasisFunction);
        Vectors.addTimes(weights, start(term), shown.reportedCentre(), 0, width(term), -1);
        return new Contrast(remainders.fittedWeights(weights), row.offset);
    }

    /** Each term's effect under some coefficients, as a quick function of its inputs. */
    @Internal
    public List<ToDoubleFunction<double[]>> effectsUnder(double[] fitted) {
        double[] coefficients = remainders.ownCoefficients(fitted);
        double[] weights = layout.toBasis(coefficients);
        return IntStream.range(0, terms.size())
                .<ToDoubleFunction<double[]>>mapToObj(position -> {
                    Term term = terms.get(position);
                    int start = layout.basisStarts[position];
                    int nonZeros = term.nonZeros();
                    double centre =
                            Vectors.dot(term.reportedCentre(), 0, coefficients, start(position), width(position));
                    return inputs -> {
                        BasisRow row = new BasisRow(nonZeros);
                        term.basis(inputs, row);
                        double sum = 0;
                        for (int k = 0; k < row.count; k++) {
                            sum += row.values[k] * weights[start + row.columns[k]];
                        }
                        return sum - centre + row.offset;
                    };
                })
                .toList();
    }

    /** The linear predictor where every term's effect is 0: the intercept as results show it. */
    public Contrast base() {
        return new Contrast(remainders.fittedWeights(baseWeights()), 0);
    }

    private double[] baseWeights() {
        double[] weights = new double[size()];
        for (int term = 0; term < terms.size(); term++) {
            Vectors.addTimes(weights, start(term), terms.get(term).reportedCentre(), 0, width(term), 1);
        }
        if (hasIntercept()) {
            weights[start(0)] = 1;
        }
        return weights;
    }

    /** Names the columns that a fit dropped, other than those of its thin levels, given its X'WX under any positive weights. */
    @Internal
    public void reportAliased(BitSet aliased, SymmetricMatrix gram, Notices notices) {
        for (int term = 0; term < terms.size(); term++) {
            boolean gapsAreNamed = thinLevels.touch(terms.get(term), terms);
            List<String> names = terms.get(term).coefficientNames();
            int start = start(term);
            int[] dropped = aliased.get(start, start + names.size()).stream().toArray();
            if (dropped.length == 0) {
                continue;
            }

            Map<Boolean, List<String>> byEmptiness = Arrays.stream(dropped)
                    .boxed()
                    .collect(Collectors.partitioningBy(
                            j -> gram.get(start + j, start + j) == 0,
                            Collectors.mapping(names::get, Collectors.toList())));
            byEmptiness.forEach((empty, columns) -> {
                if (!columns.isEmpty() && !(empty && gapsAreNamed)) {
                    notices.warn(
                            Reason.ALIASED,
                            Place.of(Words.list(columns)),
                            (empty
                                            ? "aliased, as no row of the fit varies there."
                                            : "aliased, as the earlier terms say the same.")
                                    + " Set to 0, a relativity of 1",
                            "Merge levels, or drop a term");
                }
            });
        }
    }

    /** The coefficient of one column, as results show it. */
    public Contrast coefficient(int term, int column) {
        double[] weights = term == 0 && hasIntercept() ? baseWeights() : new double[size()];
        weights[start(term) + column] = 1;
        return new Contrast(remainders.fittedWeights(weights), 0);
    }

    /** Sparse weights over the terms' own coefficients, as weights over the fitted ones. */
    Map<Integer, Double> fittedWeights(Map<Integer, Double> own) {
        return remainders.fittedWeights(own);
    }

    /** The quantity {@code weights'β + constant}. */
    public record Contrast(double[] weights, double constant) {
        /** This plus a multiple of another. */
        public Contrast plus(double factor, Contrast other) {
            return new Contrast(Vectors.plus(weights, factor, other.weights), constant + factor * other.constant);
        }
    }
}
