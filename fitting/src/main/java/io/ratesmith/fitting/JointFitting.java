package io.ratesmith.fitting;

import io.ratesmith.Node;
import io.ratesmith.Parts;
import io.ratesmith.Workers;
import io.ratesmith.fitting.internal.JointMean;
import io.ratesmith.fitting.internal.JointMeanState;
import io.ratesmith.fitting.internal.StackedData;
import io.ratesmith.fitting.internal.StackedEstimation;
import io.ratesmith.fitting.spi.JointFamily;
import io.ratesmith.fitting.spi.JointLikelihood;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.PartitionedRequest;
import io.ratesmith.model.Provenance;

/**
 * The engine for several linear predictors that are fitted together by maximum likelihood: a mean and a dispersion, say,
 * or a count and its excess zeros. The first has the specification's formula, and each option that starts with {@code ~}
 * gives one more. Penalised terms get REML. Like {@link Fitting} it asks the rows only for sums.
 *
 * <pre>{@code
 * JointFit fit = JointFitting.of(request).fit(new ZeroInflatedPoisson());
 * double[] logMeans = fit.predict(0, policies, Scoring.DEFAULT).values();
 * }</pre>
 *
 * <p>An instance serves one thread at a time.
 */
public final class JointFitting {
    private final StackedData data;

    private JointFitting(StackedData data) {
        this.data = data;
    }

    /**
     * Prepares fits on the rows that have the numbers of all the formulas, and warns of the others. Of the options it reads
     * {@code exposure}, {@code weights}, {@code trials} and {@code solver}. With a {@code family} it refuses a response
     * outside that family's range, and gives a level without claims the relativity of the base level.
     *
     * @throws io.ratesmith.InputException if the data or the specification is wrong
     */
    public static JointFitting of(PartitionedRequest request) {
        return new JointFitting(StackedData.of(request));
    }

    /** Reads the state of a {@link #model}, given the family that it was fitted under. */
    public static MeanModel load(Node state, JointFamily family, Provenance provenance, Parts parts, Workers workers) {
        return new JointMean(JointMeanState.load(state, provenance, parts), family, parts, workers);
    }

    /** The same rows under the first formula alone, for a simpler model to test against. */
    public JointFitting withoutFurther() {
        return new JointFitting(data.withoutFurther());
    }

    /** The distinct responses, rising. Where there are more than {@code most}, it gives some {@code most + 1} of them. */
    public double[] responses(int most) {
        return data.responses(most);
    }

    /**
     * The best fit under a likelihood. Its own warnings stay with it, so that a trial fit leaves none in the request.
     *
     * @throws io.ratesmith.ConvergenceException if there is no optimum to be had
     */
    public JointFit fit(JointLikelihood likelihood) {
        StackedEstimation.Result result = new StackedEstimation(data, likelihood).fit();
        return new JointFit(result.state(), result.warnings(), data.request().workers());
    }

    /**
     * A fit as a model of the mean, which predicts, prices, saves and exports as any other. Its warnings are those of the
     * request and of the fit. Its deviance is -2 log-likelihood.
     *
     * @param family the likelihood of the fit
     * @param findings further keys of its summary
     */
    public MeanModel model(JointFit fit, JointFamily family, Node findings) {
        PartitionedRequest request = data.request();
        fit.diagnostics().forEach(request.notices()::warn);
        return new JointMean(
                JointMeanState.of(data, fit.state(), family, findings), family, request.parts(), request.workers());
    }
}
