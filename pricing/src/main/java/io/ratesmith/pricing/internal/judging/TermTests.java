package io.ratesmith.pricing.internal.judging;

import io.ratesmith.ConvergenceException;
import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.design.Term;
import io.ratesmith.fitting.ModelInference;
import io.ratesmith.fitting.spi.RatedTerm;
import io.ratesmith.model.FitStatistics;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.OrdinalModel;
import io.ratesmith.model.Significance;
import io.ratesmith.model.Tuning;
import io.ratesmith.pricing.results.TermTest;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.apache.commons.statistics.distribution.FDistribution;

/**
 * Tests a term between two fits. Without penalties that is the analysis of deviance. With them the smaller fit chooses
 * its smoothness afresh, so the difference of the two also holds what the other curves gained or lost. The term is then
 * tested within the larger fit, as mgcv's {@code anova.gam} does.
 */
public final class TermTests {
    // A term that adds fewer degrees of freedom than this has been shrunk away, or is aliased.
    private static final double LEAST_DF = 1e-3;

    private final FitStatistics full;
    private final boolean byDeviance;
    private final boolean byF;

    /** The full model gives the dispersion of every F test. */
    public TermTests(FittedModel full) {
        this.full = Likelihoods.statistics(full);
        this.byDeviance = Likelihoods.hasOneFamily(full);
        this.byF = byDeviance && full.as(MeanModel.class).distribution().hasDispersion();
    }

    /** One model that cannot be fitted must not cost the tests of all the other terms. */
    public static TermTest unlessUnfit(String name, Supplier<TermTest> test) {
        try {
            return test.get();
        } catch (InputException | ConvergenceException unfit) {
            double none = Double.NaN;
            return new TermTest(
                    name,
                    none,
                    none,
                    "",
                    none,
                    none,
                    none,
                    none,
                    OptionalDouble.empty(),
                    "",
                    String.valueOf(unfit.getMessage()));
        }
    }

    public TermTest between(String name, FittedModel smaller, FittedModel larger) {
        FitStatistics without = Likelihoods.statistics(smaller);
        FitStatistics with = Likelihoods.statistics(larger);
        double edfChange = with.edf() - without.edf();
        double deviance = Math.max(
                0,
                byDeviance
                        ? without.deviance() - with.deviance()
                        : 2 * (with.logLikelihood() - without.logLikelihood()));
        boolean shrinksATerm =
                allTerms(larger).anyMatch(term -> !term.penalties().isEmpty() || term instanceof RatedTerm);
        boolean penalised =
                shrinksATerm || larger.provenance().spec().option("penalty").isPresent();
        Optional<Outcome> within = shrinksATerm ? within(larger, smaller) : Optional.empty();
        Outcome outcome = within.orElseGet(() -> outcome(deviance, edfChange, penalised ? "refit, approximate" : ""));
        return new TermTest(
                name,
                outcome.df,
                deviance,
                outcome.test,
                outcome.statistic,
                outcome.pValue,
                with.aic() - without.aic(),
                with.bic() - without.bic(),
                penalised ? OptionalDouble.of(edfChange) : OptionalDouble.empty(),
                outcome.method,
                "");
    }

    private static Stream<Term> allTerms(FittedModel model) {
        Stream<MeanModel> further = model instanceof MeanModel mean ? mean.further().values().stream() : Stream.empty();
        return Stream.concat(model.terms().stream(), further.flatMap(one -> one.terms().stream()));
    }

    private Optional<Outcome> within(FittedModel larger, FittedModel smaller) {
        Set<String> kept = smaller.terms().stream().map(Term::name).collect(Collectors.toSet());
        List<Term> added = larger.terms().stream()
                .filter(term -> !kept.contains(term.name()))
                .toList();
        if (added.size() != 1) {
            return Optional.empty();
        }
        Term term = added.get(0);
        if (!term.penalties().isEmpty()) {
            return ofSmooth(larger, term);
        }
        // Wald's test is blind to a level whose coefficient runs off to infinity.
        boolean runsOff = larger.diagnostics().stream()
                .anyMatch(warning -> warning.reason() == Reason.THIN_LEVEL || warning.reason() == Reason.SEPARATION);
        return runsOff || !byDeviance
                ? Optional.empty()
                : ModelInference.termTest(larger.as(MeanModel.class), term.name())
                        .map(wald -> outcome(wald.statistic() * scale(larger), wald.df(), "Wald"));
    }

    // The curves of one `by` lie on different rows, so their statistics and their degrees of freedom add.
    private Optional<Outcome> ofSmooth(FittedModel larger, Term term) {
        Set<String> parts = term.penalties().stream()
                .map(penalty -> penalty.partOf(term).name())
                .collect(Collectors.toSet());
        Tuning tuning = larger instanceof MeanModel mean
                ? mean.tuning()
                : larger.as(OrdinalModel.class).tuning();
        List<Tuning.Smooth> curves = tuning.smooths().stream()
                .filter(smooth -> parts.contains(smooth.name()))
                .toList();
        String method = curves.size() == 1 ? "as under smooths" : "sum of its smooths";
        if (curves.isEmpty()) {
            return Optional.empty();
        } else if (!Double.isNaN(curves.get(0).stdDeviation())) {
            Significance ratio = curves.get(0).test();
            return curves.size() == 1
                    ? Optional.of(new Outcome("chi-squared", ratio.df(), ratio.statistic(), ratio.pValue(), method))
                    : Optional.empty();
        }
        double statistic =
                curves.stream().mapToDouble(curve -> curve.test().statistic()).sum();
        double df = curves.stream().mapToDouble(curve -> curve.test().df()).sum();
        return Optional.of(outcome(statistic * scale(larger), df, method));
    }

    // What a fit has divided its own statistics by.
    private double scale(FittedModel model) {
        return byF ? Likelihoods.statistics(model).dispersion() : 1;
    }

    // The gain is on the scale of the deviance: it has not been divided by a dispersion.
    private Outcome outcome(double gain, double df, String method) {
        double statistic = byF ? gain / df / full.dispersion() : gain;
        double pValue = Double.NaN;
        if (df > LEAST_DF && !Double.isNaN(statistic)) {
            pValue = byF
                    ? FDistribution.of(df, (double) full.rows() - full.edf()).survivalProbability(statistic)
                    : ChiSquaredDistribution.of(df).survivalProbability(statistic);
        }
        return new Outcome(byF ? "F" : "chi-squared", df, statistic, pValue, method);
    }

    private record Outcome(String test, double df, double statistic, double pValue, String method) {}
}
