package io.ratesmith.credibility.internal;

import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.design.Term;
import io.ratesmith.fitting.spi.RatedTerm;
import io.ratesmith.internal.matrices.Cholesky;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.MeanModel;
import java.util.List;

/** Refuses models and groups from which no credibility matrix can be had. */
final class GroupChecks {
    // Each group has a matrix of coefficients², in the search and in the result.
    private static final long MOST_ELEMENTS = 1_000_000;

    // The share of a coefficient's pooled information that must serve to compare groups. Less is rounding.
    private static final double LEAST_COMPARED = 1e-8;

    private GroupChecks() {}

    static void requirePlainGlm(MeanModel model, String group) {
        for (Term term : model.terms()) {
            if (term instanceof RatedTerm
                    || term.model().isPresent()
                    || !term.penalties().isEmpty()
                    || !term.constraints().isEmpty()) {
                throw new InputException(
                        Reason.UNSUPPORTED,
                        "a credibility matrix needs free coefficients, and those of " + term.name()
                                + " are already shrunk or constrained",
                        "Fit the model with a plain factor, band() or poly() in its place");
            }
            if (term.inputs().stream()
                    .flatMap(input -> input.expression().columns().stream())
                    .anyMatch(group::equalsIgnoreCase)) {
                throw new InputException(
                        Reason.UNSUPPORTED,
                        "`group` is " + Words.quoted(group) + ", which the model already reads in " + term.name(),
                        "Fit the model without it: each group gets coefficients of its own here");
            }
        }
        if (!model.provenance().model().equals("glm")
                || model.provenance().spec().option("penalty").isPresent()) {
            throw new InputException(
                    Reason.UNSUPPORTED,
                    "a credibility matrix needs a GLM without a penalty",
                    "Fit one, with only a formula, a family, a link and a volume");
        }
        if (!(model.statistics().dispersion() > 0)) {
            throw new InputException(
                    Reason.TOO_LITTLE_DATA,
                    "the model fits its rows exactly, so it has no dispersion to weigh the groups by",
                    "Fit it on more rows, or with fewer terms");
        }
        for (Diagnostic warning : model.diagnostics()) {
            if (warning.reason() == Reason.THIN_LEVEL || warning.reason() == Reason.SEPARATION) {
                throw new InputException(
                        warning.reason(),
                        warning.place(),
                        "the model has a coefficient without a finite estimate, so there is no collective to draw the groups to",
                        "Merge the level that its fit warned of with another, and fit it again");
            }
        }
    }

    static void requireGroups(int groups, int coefficients, Place place) {
        if (groups < 2) {
            throw new InputException(
                    Reason.TOO_LITTLE_DATA,
                    place,
                    "the rows that can be used are in " + Words.count(groups, "group"),
                    "Give `group` a column with two levels or more");
        }
        if ((long) groups * coefficients * coefficients > MOST_ELEMENTS) {
            throw new InputException(
                    Reason.LIMIT,
                    place,
                    "the matrices of " + Words.count(groups, "group") + " with "
                            + Words.count(coefficients, "coefficient") + " would hold more than "
                            + Numerals.amount((double) MOST_ELEMENTS) + " numbers",
                    "Use broader groups. For one relativity per group, fit the column as a cred() term");
        }
    }

    /** A coefficient that only one group can estimate says nothing of how it varies. The pooled information must be I. */
    static void requireComparable(List<Evidence> groups, Coordinates coordinates, Place place) {
        int varying = coordinates.varying();
        Cholesky factor = Matrices.cholesky(new Pooling(groups, Matrices.zeros(varying, varying)).expectedScatter());
        for (int position = 0; position < varying; position++) {
            if (factor.dropped().get(position) || !(Math.pow(factor.get(position, position), 2) > LEAST_COMPARED)) {
                throw new InputException(
                        Reason.TOO_LITTLE_DATA,
                        place,
                        "no two groups can be compared in " + Words.quoted(coordinates.name(position))
                                + ": one group alone has it, or the model's terms already tell the groups apart",
                        "Name only other terms with `vary`, or fit the model without such terms");
            }
        }
    }

    /** The dispersion is told from the variance between groups only by rows beyond the groups' own coefficients. */
    static void requireSpareRows(List<Evidence> groups, Coordinates coordinates, int rows, Place place) {
        int varying = coordinates.varying();
        long used = 0;
        for (Evidence group : groups) {
            used += varying
                    - Matrices.cholesky(Matrices.leading(group.information(), varying))
                            .dropped()
                            .cardinality();
        }
        if (rows <= used) {
            throw new InputException(
                    Reason.TOO_LITTLE_DATA,
                    place,
                    "no group has more rows than coefficients, so the dispersion cannot be told from differences between groups",
                    "Give a row per policy or period, or name fewer terms with `vary`");
        }
    }
}
