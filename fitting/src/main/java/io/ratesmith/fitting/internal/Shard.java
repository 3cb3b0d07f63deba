package io.ratesmith.fitting.internal;

import io.ratesmith.Notices;
import io.ratesmith.Workers;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.design.Design;
import io.ratesmith.design.Frame;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.Term;
import io.ratesmith.fitting.spi.RatedTerm;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The rows of a fit that lie in one place, merged into cells. A fit on one table has one shard. */
public final class Shard {
    private final Table table;
    private final Column response;
    private final Column volume;
    private final Predictor predictor;
    private final Optional<ExperienceRating> rating;
    private final Cells unrated;
    private Cells cells;
    private CellInformation information;
    private Rows rows;
    private double withinCells;
    private @Nullable Family likelihoodFamily;
    private @Nullable CellLikelihood likelihood;
    private double @Nullable [] meansAt;
    private double[] means = new double[0];

    Shard(Table table, ModelSpec spec, Predictor predictor, Family family, Workers workers) {
        this.table = table;
        this.predictor = predictor;
        response = spec.formula().response().numbers(table);
        volume = Frame.volumeOf(spec.volume(), table);
        Volumes volumes = Volumes.of(spec, family.distribution(), table);
        Codes distinct = volumes.distinct(response);
        double[] y = volumes.averages(response, distinct, family.distribution(), table);
        double[] weights = volumes.weight().numbers();
        Design design = predictor.encode(table, false, Notices.of(false), workers);
        unrated = Cells.merge(design, predictor, y, weights, volumes);
        cells = unrated;
        information = new CellInformation(cells);
        rating = predictor.terms().stream().anyMatch(RatedTerm.class::isInstance)
                ? Optional.of(new ExperienceRating(predictor, design, y, weights, cells.ofRow(), family))
                : Optional.empty();
        rows = new Rows(y, weights, cells, distinct);
    }

    /** The deviance of the rows under a family. */
    public synchronized CellLikelihood likelihood(Family family) {
        if (likelihood == null || !family.isSameAs(likelihoodFamily)) {
            withinCells = rows.devianceWithinCells(family.distribution());
            likelihood = new CellLikelihood(cells, family, withinCells, information);
            likelihoodFamily = family;
        }
        return likelihood;
    }

    /** X'WX, with W a multiple of the prior weights. */
    SymmetricMatrix gram(double multiple) {
        return information.ofMultiple(multiple);
    }

    /** The mean of each cell. A search for a family's parameter asks for the same ones many times. */
    synchronized double[] means(Family family, double[] coefficients) {
        if (!Arrays.equals(meansAt, coefficients)) {
            means = cells.means(family.link(), coefficients);
            meansAt = coefficients.clone();
        }
        return means;
    }

    /** The likelihood of the model with just the offsets, and the intercept if there is one. */
    CellLikelihood nullLikelihood(Family family) {
        Design design = nullModel(predictor)
                .encode(
                        table.select(new int[unrated.count()]),
                        false,
                        Notices.of(false),
                        unrated.design().workers());
        return new CellLikelihood(
                unrated.with(design, unrated.offsets()),
                family,
                unratedRows().devianceWithinCells(family.distribution()));
    }

    static Predictor nullModel(Predictor predictor) {
        return Predictor.of(predictor.terms().subList(0, predictor.hasIntercept() ? 1 : 0));
    }

    /** The deviance of the rows against one mean for all. */
    double flatDeviance(Family family, double mean) {
        return unratedRows().deviance(family.distribution(), Vectors.filled(unrated.count(), mean));
    }

    private Rows unratedRows() {
        return rows.with(unrated, new double[0]);
    }

    /** For each term, the volume at each of its levels. */
    List<double[]> volumes() {
        double[] ofRow = volume.numbers();
        double[] ofCell = cells.ofRow().sums(ofRow);
        List<Term> terms = predictor.terms();
        return cells.design()
                .workers()
                .map(
                        terms.size(),
                        term -> terms.get(term) instanceof RatedTerm
                                ? rating.orElseThrow().levelsOf(term).sums(ofRow)
                                : byLevel(term, ofCell));
    }

    /** The sum of a value per cell, for each line of a term's rate table. */
    public double[] byLevel(int term, double[] ofCell) {
        return cells.design()
                .sumsByLevel(term, predictor.terms().get(term).levels().size(), ofCell);
    }

    /** Gives the cells another response and weight. Until the rows follow, the deviance is off by a constant. */
    synchronized void applyToCells(double[] cellResponses, double[] cellWeights, Family family) {
        cells = new Cells(unrated.design(), cellResponses, cellWeights, unrated.offsets(), unrated.ofRow());
        information = new CellInformation(cells);
        likelihood = new CellLikelihood(cells, family, withinCells, information);
        likelihoodFamily = family;
    }

    /** Puts the relativities that the cells reflect on the rows. */
    synchronized void applyToRows(double[] relativities) {
        rows = rows.with(cells, relativities);
        likelihood = null;
    }

    /** The rows that entered. */
    public Table table() {
        return table;
    }

    /** The merged rows. */
    public Cells cells() {
        return cells;
    }

    Rows rows() {
        return rows;
    }

    Column response() {
        return response;
    }

    Column volume() {
        return volume;
    }

    Optional<ExperienceRating> rating() {
        return rating;
    }
}
