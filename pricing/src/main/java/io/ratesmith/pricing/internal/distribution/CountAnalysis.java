package io.ratesmith.pricing.internal.distribution;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Words;
import io.ratesmith.pricing.internal.distribution.CountFits.Fit;
import io.ratesmith.pricing.results.DistributionResult;
import io.ratesmith.pricing.results.DistributionResult.Bin;
import io.ratesmith.pricing.results.DistributionResult.Candidate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;

/** Sets numbers of claims against the distributions that might have given them. */
public final class CountAnalysis {
    private final CountFits fits;
    private final CountTable table;
    private final double exposure;
    private final Place place;
    private final Notices notices;

    private record Tested(Candidate candidate, double[] expected) {}

    /** The counts are whole and not negative, the exposures are positive, and the place is that of the column. */
    public CountAnalysis(double[] counts, double[] exposures, Place place, Notices notices) {
        if (counts.length < 2 || Vectors.isZero(counts)) {
            throw new InputException(
                    Reason.TOO_LITTLE_DATA,
                    place,
                    "a distribution cannot be fitted to " + Words.count(counts.length, "row") + " with "
                            + Words.count(Math.round(Vectors.sum(counts)), "claim"),
                    "Give at least 2 rows with exposure, and a claim");
        }
        this.fits = new CountFits(counts, exposures);
        this.table = new CountTable(fits.counts(), Sample.of(exposures), place);
        this.exposure = Vectors.sum(exposures);
        this.place = place;
        this.notices = notices;
    }

    /** Fits, tests and ranks them. */
    public DistributionResult result(String column) {
        Fit negativeBinomial = fits.negativeBinomial();
        Fit generalised = fits.generalisedPoisson();
        Fit inflated = fits.zeroInflatedPoisson();
        warnIf(
                negativeBinomial.isAtBound(),
                "the counts vary no more than a Poisson's, so the negative binomial is the Poisson, with an infinite"
                        + " theta");
        warnIf(
                generalised.isAtBound(),
                "the counts vary less than a generalised Poisson can, so its alpha is held at its lower bound");
        warnIf(
                inflated.isAtBound(),
                "there are no more zeros than a Poisson gives, so the zero-inflated Poisson is the Poisson");
        if (table.to(1) > table.from(1)) {
            notices.warn(
                    Reason.APPROXIMATION,
                    place,
                    "the counts are large, so they share the lines of the table, and the chi-squared test can miss a"
                            + " poor fit",
                    "Compare the candidates by their AIC");
        }
        if (fits.counts().smallest() > 0 && fits.counts().quantile(0.5) == 1) {
            notices.warn(
                    Reason.FILTER_ON_CLAIMS,
                    place,
                    "every row has a claim, and at least half have just one",
                    "Give the policies without claims too, since all four distributions expect some");
        }
        List<Tested> ranked = Stream.of(fits.poisson(), negativeBinomial, generalised, inflated)
                .sorted(Comparator.comparingDouble(Fit::aic))
                .map(this::tested)
                .toList();
        List<String> untested = ranked.stream()
                .map(Tested::candidate)
                .filter(candidate -> Double.isNaN(candidate.pValue()))
                .map(Candidate::name)
                .toList();
        if (!untested.isEmpty()) {
            notices.warn(
                    Reason.TOO_LITTLE_DATA,
                    place,
                    "too few cells expect five rows for a chi-squared test of " + Words.list(untested),
                    "Compare them by their AIC");
        }
        return new DistributionResult(
                column,
                fits.counts().size(),
                OptionalDouble.of(exposure),
                fits.counts().moments(),
                fits.counts().box(""),
                ranked.stream().map(Tested::candidate).toList(),
                lines(ranked),
                List.of(),
                List.of(),
                List.of(),
                List.of(),
                Optional.empty(),
                List.of(),
                notices.diagnostics());
    }

    private void warnIf(boolean isAtBound, String cause) {
        if (isAtBound) {
            notices.warn(Reason.DOUBTFUL_FAMILY, place, cause, "");
        }
    }

    private Tested tested(Fit fit) {
        CountTable.Expectation expectation = table.expectation(fit.law(), fit.rate());
        CountTable.ChiSquared test = table.chiSquared(expectation.rows());
        int df = Math.max(0, test.cells() - 1 - fit.parameterCount());
        return new Tested(
                new Candidate(
                        fit.name(),
                        fit.law().parameters(fit.rate()),
                        fit.law().mean(fit.rate()),
                        fit.logLikelihood(),
                        fit.aic(),
                        expectation.ks(),
                        OptionalDouble.of(test.statistic()),
                        OptionalDouble.of(df),
                        df == 0 ? Double.NaN : ChiSquaredDistribution.of(df).survivalProbability(test.statistic())),
                expectation.rows());
    }

    private List<Bin> lines(List<Tested> ranked) {
        List<Bin> lines = new ArrayList<>();
        for (int i = 0; i < table.lines(); i++) {
            int line = i;
            lines.add(new Bin(
                    table.from(line),
                    table.to(line),
                    table.observed(line),
                    Named.each(ranked, one -> one.candidate.name(), one -> one.expected[line])));
        }
        return List.copyOf(lines);
    }
}
