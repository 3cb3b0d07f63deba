package io.ratesmith.distributional.internal;

import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Parts;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.Workers;
import io.ratesmith.fitting.JointFit;
import io.ratesmith.fitting.JointFitting;
import io.ratesmith.formula.Formula;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.PartitionedRequest;
import io.ratesmith.model.Provenance;
import io.ratesmith.spi.PartitionedModel;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** McCullagh's (1980) proportional odds, for a response of ordered numbers. */
public final class ProportionalOddsModel implements PartitionedModel {
    // Each grade has a threshold of its own. More than these are amounts.
    private static final int MOST_GRADES = 30;

    @Override
    public String name() {
        return "ordinal";
    }

    @Override
    public String description() {
        return "proportional odds, for ordered grades";
    }

    @Override
    public Set<String> options() {
        return Specs.options("weights");
    }

    @Override
    public FittedModel fit(PartitionedRequest request) {
        Specs.requireReml(request.spec());
        Formula formula = request.spec().formula();
        if (!formula.hasIntercept()) {
            throw new InputException(
                    Reason.UNSUPPORTED,
                    "the thresholds between the grades take the place of the intercept, so it cannot be left out",
                    "Take the 0 or -1 out of the formula");
        }
        JointFitting fitting = prepared(request);
        double[] grades = Arrays.stream(fitting.responses(MOST_GRADES))
                .map(grade -> grade + 0.0)
                .distinct()
                .toArray();
        String response = "the response \"" + formula.response().label() + "\"";
        if (grades.length < 2) {
            throw new InputException(
                    Reason.TOO_LITTLE_DATA,
                    response + " has only the grade " + FittedOrdinal.label(grades[0]),
                    "Check the column and any `where`");
        } else if (grades.length > MOST_GRADES) {
            throw new InputException(
                    Reason.LIMIT,
                    response + " has more than " + MOST_GRADES + " grades",
                    "Make fewer, as in pmin(x, 5), or model it as an amount");
        }
        reportAbsent(grades, request.notices());
        JointFit fit = fitting.fit(new OrdinalLikelihood(grades));
        fit.diagnostics().forEach(request.notices()::warn);
        return new FittedOrdinal(
                request.provenance(fit.statistics().rows()),
                grades,
                fit,
                request.notices().diagnostics());
    }

    // Words have no order of their own.
    private static JointFitting prepared(PartitionedRequest request) {
        try {
            return JointFitting.of(request);
        } catch (InputException fault) {
            String column = request.spec().formula().response().label();
            Diagnostic cause = fault.diagnostic();
            if (cause.reason() != Reason.BAD_CELL
                    || cause.place().column().filter(column::equalsIgnoreCase).isEmpty()) {
                throw fault;
            }
            throw new InputException(
                    Reason.BAD_CELL,
                    cause.place(),
                    "the grade is not a number",
                    "Correct it, or number the grades in their order, as in ifelse(" + column
                            + " == \"low\", 1, ifelse(" + column
                            + " == \"medium\", 2, 3)), and leave out any empty cells with `where`");
        }
    }

    // Grades that run in even steps, as 1, 2, 4 or 10, 20, 40 do, show where one is missing.
    private static void reportAbsent(double[] grades, Notices notices) {
        double step = IntStream.range(1, grades.length)
                .mapToDouble(j -> grades[j] - grades[j - 1])
                .min()
                .orElseThrow();
        double steps = (grades[grades.length - 1] - grades[0]) / step;
        if (steps >= MOST_GRADES || Arrays.stream(grades).anyMatch(grade -> (grade - grades[0]) % step != 0)) {
            return;
        }
        List<String> absent = IntStream.range(0, (int) steps)
                .mapToDouble(j -> grades[0] + j * step)
                .filter(grade -> Arrays.binarySearch(grades, grade) < 0)
                .mapToObj(FittedOrdinal::label)
                .toList();
        if (!absent.isEmpty()) {
            notices.warn(
                    Reason.TOO_LITTLE_DATA,
                    Place.NOWHERE,
                    "No row has the grade " + String.join(" or ", absent)
                            + ", so the model has no threshold there, and gives it the probability 0",
                    "If it can occur, merge it with a neighbour");
        }
    }

    @Override
    public FittedModel load(Node state, Provenance provenance, Parts parts, Workers workers) {
        return new FittedOrdinal(
                provenance,
                state.get("grades").asNumbers(),
                JointFit.load(state.get("fit"), parts, workers),
                Diagnostic.loadAll(state));
    }
}
